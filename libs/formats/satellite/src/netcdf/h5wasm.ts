import { devNull } from 'node:os';
import { BadFileError } from '@nearblue/core/errors';
import type * as H5 from 'h5wasm/node';
import { isBrokenHeap } from './global-heap';
import { hasAttributes } from './object-header';
import type { RawFile } from './raw-file';
import { damaged } from './signature';
import { product, type Attribute, type NumericArray, type Region } from './types';

export type H5wasm = typeof H5;

interface Stream {
  /** Node's own descriptor. */
  nfd: number;
  position: number;
}

/** Emscripten's file system, as far as it is used here. h5wasm's declarations leave some of it out. */
interface Files {
  getStream(descriptor: number): Stream;
  open(path: string, mode: string): Stream;
  close(stream: Stream): void;
  read: (
    stream: Stream,
    into: Int8Array,
    start: number,
    length: number,
    address?: number,
  ) => number;
  ErrnoError: new (code: number) => Error;
}

const EIO = 29;

/** Has libhdf5's read of a broken heap fail, as one of a bad sector would. */
function refuseBrokenHeaps(files: Files): void {
  const { read } = files;
  files.read = (stream, into, start, length, address) => {
    const from = address ?? stream.position;
    const count = read(stream, into, start, length, address);
    if (isBrokenHeap(new Uint8Array(into.buffer, into.byteOffset + start, count), stream.nfd, from))
      throw new files.ErrnoError(EIO);
    return count;
  };
}

let loading: Promise<H5wasm> | undefined;
/** libhdf5's stderr, whose position moves with each failure. */
let diagnostics = { position: 0 };

export function loadH5wasm(): Promise<H5wasm> {
  loading ??= (async () => {
    const h5 = await import('h5wasm/node');
    await h5.ready;
    // libhdf5 prints a page of diagnostics for each bad file, which we report in one line. Its
    // throwing handler is no way out, since that abandons calls half done and leaks descriptors.
    // So its stderr is reopened, as in C. The process's own stays open.
    const files = h5.FS as unknown as Files;
    files.close(files.getStream(2));
    diagnostics = files.open(devNull, 'w');
    refuseBrokenHeaps(files);
    return h5;
  })();
  return loading;
}

/** The bytes of a region as libhdf5 reads them, little-endian. `Dataset.slice` would hide a failure. */
export function readWithH5wasm(
  { Module }: H5wasm,
  dataset: H5.Dataset,
  region: Region,
): ArrayBuffer {
  const byteLength = product(region.count) * dataset.metadata.size;
  const pointer = Module._malloc(byteLength);
  if (pointer === 0) throw new Error(`Out of memory while reading ${dataset.path}`);
  // Unwritten chunks of a variable with no fill would keep what the memory last held.
  Module.HEAPU8.fill(0, pointer, pointer + byteLength);
  try {
    const [count, start, strides] = [region.count, region.start, region.count.map(() => 1)].map(
      (lengths) => (lengths.length > 0 ? lengths.map(BigInt) : null),
    );
    if (
      Module.get_dataset_data(
        dataset.file_id,
        dataset.path,
        count,
        start,
        strides,
        BigInt(pointer),
      ) < 0
    ) {
      throw damaged(`${dataset.path} cannot be read`);
    }
    return Module.HEAPU8.slice(pointer, pointer + byteLength).buffer;
  } finally {
    Module._free(pointer);
  }
}

const CLASS = { integer: 0, float: 1 };
const SIGNED = { 1: Int8Array, 2: Int16Array, 4: Int32Array };
const UNSIGNED = { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array };

/** Views bytes as numbers of an HDF5 type. */
export function asNumbers(
  buffer: ArrayBuffer,
  { type, size, signed }: H5.Metadata,
  name: string,
): NumericArray {
  if (type === CLASS.float && size === 4) return new Float32Array(buffer);
  if (type === CLASS.float && size === 8) return new Float64Array(buffer);
  if (type === CLASS.integer && size === 8)
    return Float64Array.from(new BigInt64Array(buffer), Number);
  if (type === CLASS.integer && (size === 1 || size === 2 || size === 4)) {
    return new (signed ? SIGNED : UNSIGNED)[size](buffer);
  }
  throw new BadFileError(
    `its variable ${name} does not hold numbers. Use the file as OBPG made it.`,
  );
}

/**
 * Where a file's structure is garbled, h5wasm throws a bare error, or hides libhdf5's failure and
 * gives an empty list or stale memory. A lost `scale_factor` would then change every value.
 */
export function inStructure<T>(read: () => T): T {
  const before = diagnostics.position;
  try {
    const found = read();
    if (diagnostics.position === before) return found;
  } catch {
    // It is reported below.
  }
  throw damaged('its HDF5 structure cannot be read');
}

/** For a member that is garbled, h5wasm gives any kind of object, or none. */
export function memberOf(group: H5.Group, name: string): ReturnType<H5.Group['get']> {
  try {
    const member = inStructure(() => group.get(name));
    if (member) return member;
  } catch {
    // libhdf5 may fail on a name that is only absent, so the group is asked.
  }
  if (inStructure(() => group.keys()).includes(name))
    throw damaged(`the header of ${name} cannot be read`);
  return null;
}

/** An object reference is the address of the object's header. */
export const addressOf = (owner: H5.Group | H5.Dataset) =>
  Number(Buffer.from(owner.create_reference().ref_data).readBigUInt64LE());

/** Where one attribute is garbled, libhdf5 lists none, and prints nothing. */
export function attributeNames({ Module }: H5wasm, raw: RawFile, owner: H5.Group | H5.Dataset) {
  return inStructure(() => {
    const names = Module.get_attribute_names(owner.file_id, owner.path);
    if (names.length === 0 && hasAttributes(raw, addressOf(owner))) throw new Error(owner.path);
    return names;
  });
}

/** Looks attributes up in any letter case, and reads each once. */
export function attributesOf(
  h5: H5wasm,
  raw: RawFile,
  owner: H5.Group | H5.Dataset,
): (name: string) => Attribute | undefined {
  let names: string[] | undefined;
  const read = (name: string) => {
    names ??= attributeNames(h5, raw, owner);
    const found = names.includes(name)
      ? name
      : names.find((other) => other.toLowerCase() === name.toLowerCase());
    if (found === undefined) return undefined;
    const values = [inStructure(() => owner.get_attribute(found, true))].flat();
    return values.every((value) => typeof value === 'number') ? values : values.join(' ');
  };
  const known = new Map<string, Attribute | undefined>();
  return (name) => {
    if (!known.has(name)) known.set(name, read(name));
    return known.get(name);
  };
}
