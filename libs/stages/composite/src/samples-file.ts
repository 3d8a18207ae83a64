// Stored samples: the words "NBSP", format version, scenes and variables. Each scene then has the
// numbers of its runs and of its cells, each variable's scale and offset, its runs, and each
// variable's values. Every part is padded to 8 bytes. Up to 11 cloudy days take less room so than
// their sums would.
import { Scratch } from '@nearblue/science/kernels';
import type { Samples } from './samples';

const MAGIC = 0x5053424e;
const SAMPLES_FORMAT_VERSION = 1;

const padded = (bytes: number) => 8 * Math.ceil(bytes / 8);

export function encodeSamples(scenes: readonly Samples[], scratch = new Scratch()): Uint8Array {
  const parts = [
    Uint32Array.of(MAGIC, SAMPLES_FORMAT_VERSION, scenes.length, scenes[0].bands.length),
    ...scenes.flatMap(({ runs, bands }) => [
      Uint32Array.of(runs.length / 2, bands[0].values.length),
      Float64Array.from(bands.flatMap(({ scale, offset }) => [scale, offset])),
      runs,
      ...bands.map(({ values }) => values),
    ]),
  ];
  const length = parts.reduce((sum, part) => sum + padded(part.byteLength), 0);
  const bytes = new Uint8Array(scratch.floats(length / 4).buffer, 0, length);
  let at = 0;
  for (const { buffer, byteOffset, byteLength } of parts) {
    bytes.set(new Uint8Array(buffer, byteOffset, byteLength), at);
    bytes.fill(0, at + byteLength, at + padded(byteLength));
    at += padded(byteLength);
  }
  return bytes;
}

/** The kernels check no bounds, so runs must lie in the tile, and have as many cells as there are values. */
function fits(runs: Uint32Array, cells: number, tileSize: number): boolean {
  let total = 0;
  for (let at = 0; at < runs.length; at += 2) {
    if (runs[at] + runs[at + 1] > tileSize) return false;
    total += runs[at + 1];
  }
  return total === cells;
}

/** Nothing, if the bytes are something else, are damaged, or have another number of variables. */
export function decodeSamples(
  stored: Uint8Array,
  tileSize: number,
  expected?: number,
): Samples[] | undefined {
  const { buffer, byteOffset, length } =
    stored.byteOffset % 8 === 0 ? stored : new Uint8Array(stored);
  let at = byteOffset;
  const has = (bytes: number) => at + bytes <= byteOffset + length;
  const next = (bytes: number) => (at += padded(bytes)) - padded(bytes);
  if (!has(16)) return undefined;
  const [magic, version, count, variables] = new Uint32Array(buffer, next(16), 4);
  if (
    magic !== MAGIC ||
    version !== SAMPLES_FORMAT_VERSION ||
    variables !== (expected ?? variables)
  )
    return undefined;
  const scenes: Samples[] = [];
  while (scenes.length < count && has(8)) {
    const [runCount, cells] = new Uint32Array(buffer, next(8), 2);
    if (!has(8 * runCount + variables * (16 + padded(2 * cells)))) return undefined;
    const packing = new Float64Array(buffer, next(16 * variables), 2 * variables);
    const runs = new Uint32Array(buffer, next(8 * runCount), 2 * runCount);
    if (!fits(runs, cells, tileSize)) return undefined;
    const bands = Array.from({ length: variables }, (_, v) => ({
      values: new Int16Array(buffer, next(2 * cells), cells),
      scale: packing[2 * v],
      offset: packing[2 * v + 1],
    }));
    scenes.push({ runs, bands });
  }
  return scenes.length === count && !has(1) ? scenes : undefined;
}
