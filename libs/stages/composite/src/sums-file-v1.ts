// Version 1 of stored sums has four words of header, and then one Blosc block of 4-byte columns:
// cells, nobs, nscenes, weights, each variable's means, each variable's deviations.
import type { PackedSums } from './sums';

const HEADER_BYTES = 16;
/** Where Blosc's own header gives the length of its block. */
const LENGTH_AT = 12;

/** Nothing, if it is cut short. */
export async function readVersion1(
  bytes: Uint8Array,
  count: number,
  variables: number,
): Promise<PackedSums | undefined> {
  const block = Buffer.from(bytes.subarray(HEADER_BYTES));
  if (block.length < LENGTH_AT + 4 || block.length !== block.readUInt32LE(LENGTH_AT))
    return undefined;
  const { default: Blosc } = await import('numcodecs/blosc');
  const { buffer, byteOffset } = await Blosc.fromConfig({ id: 'blosc' }).decode(block);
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
