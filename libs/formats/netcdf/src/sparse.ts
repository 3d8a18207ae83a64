// Reading a few of a region's values, such as a swath's clear pixels. Shuffled chunks are read as
// they lie, because unshuffling all their values would take longer than inflating them.
import {
  product,
  type NetcdfVariable,
  type NumericArray,
  type Region,
  type ShuffledRegion,
} from './types';

/** Where in some rising indices the first of at least `least` is, or else their number. */
export function firstFrom(indices: Uint32Array, least: number): number {
  let low = 0;
  let high = indices.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (indices[middle] < least) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Values of two or four bytes, put together two bytes at a time. */
function pickShuffled(region: ShuffledRegion, indices: Uint32Array): NumericArray {
  const picked = region.allocate(indices.length);
  const words = new Uint16Array(picked.buffer);
  const perValue = region.elementBytes >> 1;
  region.forEachRun((chunk, from, to, length) => {
    const first = firstFrom(indices, to);
    const end = firstFrom(indices, to + length);
    for (let word = 0; word < perValue && first < end; word++) {
      const bytes = chunk();
      const plane = bytes.length >> perValue;
      const low = 2 * word * plane + from - to;
      for (let i = first; i < end; i++) {
        const at = low + indices[i];
        words[i * perValue + word] = bytes[at] | (bytes[at + plane] << 8);
      }
    }
  });
  return picked;
}

/** The values of a region's pixels at some rising indices. Each pixel has `depth` values. */
export function pick(
  variable: NetcdfVariable,
  region: Region,
  indices: Uint32Array,
  depth: number,
): NumericArray {
  const shuffled = depth === 1 ? variable.shuffled?.(region) : undefined;
  if (shuffled && [2, 4].includes(shuffled.elementBytes)) return pickShuffled(shuffled, indices);
  const values = variable.read(region);
  for (let i = 0, to = 0; i < indices.length; i++)
    for (let d = 0; d < depth; d++) values[to++] = values[indices[i] * depth + d];
  return values.subarray(0, indices.length * depth);
}

/** A byte for each 32-bit value, which is 0 if it has none of a mask's bits. It tests four at a time. */
function testShuffled(region: ShuffledRegion, count: number, mask: number): Uint8Array {
  const hits = new Uint8Array(count);
  const out = new DataView(hits.buffer);
  const [a, b, c, d] = [0, 8, 16, 24].map((bit) => Math.imul((mask >>> bit) & 255, 0x01010101));
  region.forEachRun((chunk, from, to, length) => {
    const bytes = chunk();
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const plane = bytes.length >> 2;
    let i = 0;
    for (let at = from; i + 4 <= length; i += 4, at += 4) {
      const hit =
        (view.getInt32(at, true) & a) |
        (view.getInt32(at + plane, true) & b) |
        (view.getInt32(at + 2 * plane, true) & c) |
        (view.getInt32(at + 3 * plane, true) & d);
      out.setInt32(to + i, hit, true);
    }
    for (let at = from + i; i < length; i++, at++)
      hits[to + i] =
        (bytes[at] & a) |
        (bytes[at + plane] & b) |
        (bytes[at + 2 * plane] & c) |
        (bytes[at + 3 * plane] & d);
  });
  return hits;
}

function testPlain(values: NumericArray, mask: number): Uint8Array {
  const hits = new Uint8Array(values.length);
  for (let i = 0; i < hits.length; i++) if (values[i] & mask) hits[i] = 1;
  return hits;
}

/** The indices in a region of the values that have none of a mask's bits, in order. */
export function indicesWithout(
  variable: NetcdfVariable,
  region: Region,
  mask: number,
): Uint32Array {
  const shuffled = variable.shuffled?.(region);
  const hits =
    shuffled?.allocate(0) instanceof Int32Array
      ? testShuffled(shuffled, product(region.count), mask)
      : testPlain(variable.read(region), mask);
  const bytes = Buffer.from(hits.buffer);
  const runs: number[] = [];
  let count = 0;
  // A native search leaps over the long stretches of cloud.
  for (let start = bytes.indexOf(0), end; start >= 0; start = bytes.indexOf(0, end)) {
    for (end = start + 1; end < hits.length && hits[end] === 0;) end++;
    runs.push(start, end);
    count += end - start;
  }
  const indices = new Uint32Array(count);
  for (let run = 0, to = 0; run < runs.length; run += 2)
    for (let i = runs[run]; i < runs[run + 1]; i++) indices[to++] = i;
  return indices;
}
