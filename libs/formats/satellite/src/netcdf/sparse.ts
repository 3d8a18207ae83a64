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

function pick16(bytes: Uint8Array, shift: number, indices: Uint32Array, words: Int16Array) {
  const high = bytes.length >> 1;
  for (let i = 0; i < indices.length; i++) {
    const at = (indices[i] + shift) | 0;
    words[i] = bytes[at] | (bytes[at + high] << 8);
  }
}

function pick32(bytes: Uint8Array, shift: number, indices: Uint32Array, words: Int32Array) {
  const plane = bytes.length >> 2;
  for (let i = 0; i < indices.length; i++) {
    const at = (indices[i] + shift) | 0;
    words[i] =
      bytes[at] |
      (bytes[at + plane] << 8) |
      (bytes[at + 2 * plane] << 16) |
      (bytes[at + 3 * plane] << 24);
  }
}

/** Values of two or four bytes. */
function pickShuffled(region: ShuffledRegion, indices: Uint32Array): NumericArray {
  const picked = region.allocate(indices.length);
  region.forEachRun((chunk, from, to, length) => {
    const first = firstFrom(indices, to);
    const own = indices.subarray(first, firstFrom(indices, to + length));
    if (own.length === 0) return;
    const shift = (from - to) | 0;
    if (region.elementBytes === 2)
      pick16(chunk(), shift, own, new Int16Array(picked.buffer, 2 * first));
    else pick32(chunk(), shift, own, new Int32Array(picked.buffer, 4 * first));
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

/** Sets a byte for each 32-bit value, to 0 if it has none of a mask's bits. It tests four at a time. */
function test32(bytes: Uint8Array, from: number, mask: number, hits: Uint8Array) {
  const view = new DataView(bytes.buffer, bytes.byteOffset + from);
  const out = new DataView(hits.buffer, hits.byteOffset);
  const inFour = (bit: number) => Math.imul((mask >>> bit) & 255, 0x01010101);
  const [a, b, c, d] = [inFour(0), inFour(8), inFour(16), inFour(24)];
  const plane = bytes.length >> 2;
  const whole = hits.length & ~3;
  for (let i = whole; i < hits.length; i++) {
    const at = from + i;
    hits[i] =
      (bytes[at] & a) |
      (bytes[at + plane] & b) |
      (bytes[at + 2 * plane] & c) |
      (bytes[at + 3 * plane] & d);
  }
  for (let i = 0; i < whole; i += 4) {
    const hit =
      (view.getInt32(i, true) & a) |
      (view.getInt32(i + plane, true) & b) |
      (view.getInt32(i + 2 * plane, true) & c) |
      (view.getInt32(i + 3 * plane, true) & d);
    out.setInt32(i, hit, true);
  }
}

function testShuffled(region: ShuffledRegion, count: number, mask: number): Uint8Array {
  const hits = new Uint8Array(count);
  region.forEachRun((chunk, from, to, length) =>
    test32(chunk(), from, mask, hits.subarray(to, to + length)),
  );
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
