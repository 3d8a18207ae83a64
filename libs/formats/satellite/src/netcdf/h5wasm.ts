import { devNull } from 'node:os';
import { BadFileError } from '@nearblue/core/errors';
import type * as H5 from 'h5wasm/node';
import { damaged } from './signature';
import { product, type Attribute, type NumericArray, type Region } from './types';

export type H5wasm = typeof H5;

/** Emscripten's file system, whose declarations in h5wasm leave this call out. */
type Files = NonNullable<H5wasm['FS']> & { getStream(descriptor: number): never };

let loading: Promise<H5wasm> | undefined;

export function loadH5wasm(): Promise<H5wasm> {
  loading ??= (async () => {
    const h5 = await import('h5wasm/node');
    await h5.ready;
    // libhdf5 prints a page of diagnostics for each bad file, which we report in one line. Its
    // throwing handler is no way out, since that abandons calls half done and leaks descriptors.
    // So its stderr is reopened, as in C. The process's own stays open.
    const files = h5.FS as Files;
    files.close(files.getStream(2));
    files.open(devNull, 'w');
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

/** h5wasm throws a bare error where a group's links or an object's header are garbled. */
export function inStructure<T>(read: () => T): T {
  try {
    return read();
  } catch {
    throw damaged('its HDF5 structure cannot be read');
  }
}

/** Looks attributes up in any letter case, and reads each once. */
export function attributesOf(
  owner: H5.Group | H5.Dataset,
  { Module }: H5wasm,
): (name: string) => Attribute | undefined {
  let names: string[] | undefined;
  const read = (name: string) => {
    names ??= inStructure(() => Module.get_attribute_names(owner.file_id, owner.path));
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
