// Stored arrays of one length: the words "NBAF", format version and the length of a JSON list of
// names, that list, then one Blosc block with each name's float32 cells. Version 2 ends with two
// more words: the size and the CRC-32 of all before them.
import { crc32 } from 'node:zlib';
import { damaged, getChecked, type Checked } from '../checksums';
import type { Store } from '../store';

export type Fields = Record<string, Float32Array>;

const MAGIC = 0x4641424e;
const FIELDS_FORMAT_VERSION = 2;
const HEADER_BYTES = 12;
const TRAILER_BYTES = 8;
/** Where Blosc's own header gives the length of its block. */
const BLOCK_LENGTH_AT = 12;

/** It is slow to load, and most commands never need it. */
const loadBlosc = async () =>
  (await import('numcodecs/blosc')).default.fromConfig({ id: 'blosc', cname: 'lz4', clevel: 5 });

const trailerOf = (body: Uint8Array) =>
  Buffer.from(Uint32Array.of(body.length, crc32(body)).buffer);

export async function putFields(store: Store, key: string, fields: Fields): Promise<void> {
  const names = Buffer.from(JSON.stringify(Object.keys(fields)));
  const arrays = Object.values(fields);
  const length = arrays.at(0)?.length ?? 0;
  const cells = new Float32Array(arrays.length * length);
  arrays.forEach((field, i) => cells.set(field, i * length));
  const header = Uint32Array.of(MAGIC, FIELDS_FORMAT_VERSION, names.length);
  const block = await (await loadBlosc()).encode(new Uint8Array(cells.buffer));
  const body = Buffer.concat([new Uint8Array(header.buffer), names, block]);
  await store.put(key, Buffer.concat([body, trailerOf(body)]));
}

/** All but the trailer, if that is right. */
function bodyOf(stored: Buffer): Buffer | undefined {
  const [version, body] = [stored.readUInt32LE(4), stored.subarray(0, -TRAILER_BYTES)];
  if (version === 1) return stored;
  const isSound = trailerOf(body).equals(stored.subarray(-TRAILER_BYTES));
  return version === FIELDS_FORMAT_VERSION && isSound ? body : undefined;
}

async function decode(stored: Buffer): Promise<Fields | undefined> {
  const bytes = bodyOf(stored);
  if (bytes?.readUInt32LE(0) !== MAGIC) return undefined;
  const end = HEADER_BYTES + bytes.readUInt32LE(8);
  if (bytes.length !== end + bytes.readUInt32LE(end + BLOCK_LENGTH_AT)) return undefined;
  const names = JSON.parse(bytes.toString('utf8', HEADER_BYTES, end)) as string[];
  const { buffer, byteOffset, byteLength } = await (await loadBlosc()).decode(bytes.subarray(end));
  const length = byteLength / 4 / names.length;
  return Object.fromEntries(
    names.map((name, i) => [name, new Float32Array(buffer, byteOffset + 4 * i * length, length)]),
  );
}

export async function getFields(store: Store, key: string): Promise<Fields> {
  const bytes = await getChecked(store, key, undefined);
  const fields = await decode(Buffer.from(bytes)).catch(() => undefined);
  if (!fields) throw damaged(store, key, 'its checksum or its layout is wrong');
  return fields;
}

/** One that is absent is not damaged, since it is made when it is needed. */
export async function checkFields(store: Store, key: string): Promise<Checked | undefined> {
  const start = await store.getStart(key, HEADER_BYTES);
  if (!start) return undefined;
  await getFields(store, key);
  const adopt = async () => putFields(store, key, await getFields(store, key));
  return { damage: [], adopt: start[4] === FIELDS_FORMAT_VERSION ? undefined : adopt };
}
