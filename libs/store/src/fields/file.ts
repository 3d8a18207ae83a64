// Stored arrays of one length: the words "NBAF", format version and the length of a JSON list of
// names, that list, then one Blosc block with each name's float32 cells.
import { StalePlanError } from '@nearblue/core/errors';
import type { Store } from '../index';

export type Fields = Record<string, Float32Array>;

const MAGIC = 0x4641424e;
const FIELDS_FORMAT_VERSION = 1;
const HEADER_BYTES = 12;
/** Where Blosc's own header gives the length of its block. */
const BLOCK_LENGTH_AT = 12;

/** It is slow to load, and most commands never need it. */
const loadBlosc = async () =>
  (await import('numcodecs/blosc')).default.fromConfig({ id: 'blosc', cname: 'lz4', clevel: 5 });

export async function putFields(store: Store, key: string, fields: Fields): Promise<void> {
  const names = Buffer.from(JSON.stringify(Object.keys(fields)));
  const arrays = Object.values(fields);
  const length = arrays.at(0)?.length ?? 0;
  const cells = new Float32Array(arrays.length * length);
  arrays.forEach((field, i) => cells.set(field, i * length));
  const header = Uint32Array.of(MAGIC, FIELDS_FORMAT_VERSION, names.length);
  const block = await (await loadBlosc()).encode(new Uint8Array(cells.buffer));
  await store.put(key, Buffer.concat([new Uint8Array(header.buffer), names, block]));
}

async function decode(bytes: Buffer): Promise<Fields | undefined> {
  if (bytes.readUInt32LE(0) !== MAGIC || bytes.readUInt32LE(4) !== FIELDS_FORMAT_VERSION)
    return undefined;
  const end = HEADER_BYTES + bytes.readUInt32LE(8);
  if (bytes.length !== end + bytes.readUInt32LE(end + BLOCK_LENGTH_AT)) return undefined;
  const names = JSON.parse(bytes.toString('utf8', HEADER_BYTES, end)) as string[];
  const { buffer, byteOffset, byteLength } = await (await loadBlosc()).decode(bytes.subarray(end));
  const length = byteLength / 4 / names.length;
  return Object.fromEntries(
    names.map((name, i) => [name, new Float32Array(buffer, byteOffset + 4 * i * length, length)]),
  );
}

/** One that is damaged is removed, so that the next plan makes it again. */
export async function getFields(store: Store, key: string): Promise<Fields> {
  const bytes = await store.get(key);
  const fields = bytes && (await decode(Buffer.from(bytes)).catch(() => undefined));
  if (fields) return fields;
  await store.remove(key);
  throw new StalePlanError(`${store.locate(key)} is missing or damaged`);
}
