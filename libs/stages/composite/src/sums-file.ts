// Stored sums: the words "NBSM", format version, cells and variables, then one Blosc block of
// 4-byte columns: cells, nobs, nscenes, weights, each variable's means, each variable's deviations.
import type { Store } from '@nearblue/store';
import Blosc from 'numcodecs/blosc';
import type { PackedSums } from './sums';

const MAGIC = 0x4d53424e;
const SUMS_FORMAT_VERSION = 1;
const HEADER_BYTES = 16;

// Blosc shuffles the bytes of 4-byte elements by default.
const blosc = Blosc.fromConfig({ id: 'blosc', cname: 'lz4', clevel: 5 });

export async function putSums(store: Store, key: string, packed: PackedSums): Promise<void> {
  const { cells, nobs, nscenes, weights, means, deviations } = packed;
  const columns = [cells, nobs, nscenes, weights, ...means, ...deviations];
  const body = Buffer.concat(
    columns.map((column) => new Uint8Array(column.buffer, column.byteOffset, column.byteLength)),
  );
  const header = Uint32Array.of(MAGIC, SUMS_FORMAT_VERSION, cells.length, means.length);
  await store.put(key, Buffer.concat([new Uint8Array(header.buffer), await blosc.encode(body)]));
}

/** Nothing, if the object is missing or cut short. */
export async function getSums(store: Store, key: string): Promise<PackedSums | undefined> {
  const bytes = await store.get(key);
  if (!bytes || bytes.length < 2 * HEADER_BYTES) return undefined;
  // Blosc's own header ends with the length of its block.
  const [magic, version, count, variables, , , , blockBytes] = new Uint32Array(
    Uint8Array.from(bytes.subarray(0, 2 * HEADER_BYTES)).buffer,
  );
  if (
    magic !== MAGIC ||
    version !== SUMS_FORMAT_VERSION ||
    bytes.length !== HEADER_BYTES + blockBytes
  )
    return undefined;
  const { buffer, byteOffset } = await blosc.decode(bytes.subarray(HEADER_BYTES));
  const counts = (column: number) =>
    new Uint32Array(buffer, byteOffset + 4 * count * column, count);
  const floats = (column: number) =>
    new Float32Array(buffer, byteOffset + 4 * count * column, count);
  const perVariable = (first: number) =>
    Array.from({ length: variables }, (_, v) => floats(first + v));
  return {
    cells: counts(0),
    nobs: counts(1),
    nscenes: counts(2),
    weights: floats(3),
    means: perVariable(4),
    deviations: perVariable(4 + variables),
  };
}
