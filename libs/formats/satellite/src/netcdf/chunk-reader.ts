// The tuned read path: Node's native zlib on the raw chunks, unshuffled straight into place.
import { combinations, forEachSharedRun, longestRuns } from './boxes';
import type { Chunk, ChunkedDataset } from './chunk-index';
import { inflate } from './inflate';
import { readAt, type RawFile } from './raw-file';
import { damaged } from './signature';
import { product, type Region, type ShuffledRegion } from './types';

type CopyRun = (from: number, to: number, length: number) => void;

/** A chunk's bytes, still shuffled. They last until the next chunk is read. */
export function readChunk(
  file: RawFile,
  chunk: Chunk,
  byteLength: number,
  name: string,
  into?: Buffer,
): Buffer {
  let bytes = readAt(file, chunk.address, chunk.byteLength);
  try {
    if (chunk.deflated) bytes = inflate(bytes, byteLength, into);
  } catch {
    throw damaged(`a chunk of ${name} does not decompress`);
  }
  if (bytes.length !== byteLength) throw damaged(`a chunk of ${name} has the wrong length`);
  return bytes;
}

function unshuffle16(
  bytes: Uint8Array,
  from: number,
  words: Uint16Array,
  to: number,
  length: number,
) {
  const high = from + (bytes.length >> 1);
  for (let i = 0; i < length; i++) words[to + i] = bytes[from + i] | (bytes[high + i] << 8);
}

function unshuffle32(
  bytes: Uint8Array,
  from: number,
  words: Int32Array,
  to: number,
  length: number,
) {
  const plane = bytes.length >> 2;
  for (let i = 0, at = from; i < length; i++, at++) {
    words[to + i] =
      bytes[at] |
      (bytes[at + plane] << 8) |
      (bytes[at + 2 * plane] << 16) |
      (bytes[at + 3 * plane] << 24);
  }
}

/** A shuffled chunk holds the first byte of every element, then every second byte, and so on. */
function unshuffler(bytes: Buffer, out: Buffer, size: number): CopyRun {
  if (size === 2) {
    const words = new Uint16Array(out.buffer);
    return (from, to, length) => unshuffle16(bytes, from, words, to, length);
  }
  if (size === 4) {
    const words = new Int32Array(out.buffer);
    return (from, to, length) => unshuffle32(bytes, from, words, to, length);
  }
  const plane = bytes.length / size;
  return (from, to, length) => {
    for (let byte = 0; byte < size; byte++) {
      for (let i = 0; i < length; i++) out[(to + i) * size + byte] = bytes[byte * plane + from + i];
    }
  };
}

function chunkStarts(chunkShape: readonly number[], region: Region): number[][] {
  const origins = chunkShape.map((length, d) => {
    const first = Math.floor(region.start[d] / length);
    const end = Math.ceil((region.start[d] + region.count[d]) / length);
    return Array.from({ length: end - first }, (_, i) => (first + i) * length);
  });
  return combinations(origins);
}

/** A function that visits a region's runs without unshuffling them. Nothing, if a chunk is absent or plain. */
export function shuffledRuns(
  file: RawFile,
  { name, index, chunkShape, elementBytes }: ChunkedDataset,
  region: Region,
): ShuffledRegion['forEachRun'] | undefined {
  const stored: { box: Region; chunk: Chunk }[] = [];
  for (const start of chunkStarts(chunkShape, region)) {
    const chunk = index.chunks.get(start.join());
    if (!chunk?.shuffled) return undefined;
    stored.push({ box: { start, count: chunkShape }, chunk });
  }
  return (visit) => {
    for (const { box, chunk } of stored) {
      let bytes: Buffer | undefined;
      const open = () =>
        (bytes ??= readChunk(file, chunk, product(chunkShape) * elementBytes, name));
      for (const run of longestRuns(box, region)) visit(open, ...run);
    }
  };
}

/** The bytes of a region, in the file's byte order, reading only the chunks that it touches. */
export function readChunked(file: RawFile, dataset: ChunkedDataset, region: Region): ArrayBuffer {
  const { name, index, chunkShape, elementBytes: size } = dataset;
  const buffer = new ArrayBuffer(product(region.count) * size);
  const out = Buffer.from(buffer);
  const copier = (chunk: Chunk | undefined): CopyRun => {
    if (!chunk)
      return (_from, to, length) => out.fill(index.fill ?? 0, to * size, (to + length) * size);
    const bytes = readChunk(file, chunk, product(chunkShape) * size, name);
    if (chunk.shuffled) return unshuffler(bytes, out, size);
    return (from, to, length) => bytes.copy(out, to * size, from * size, (from + length) * size);
  };
  for (const start of chunkStarts(chunkShape, region)) {
    forEachSharedRun({ start, count: chunkShape }, region, copier(index.chunks.get(start.join())));
  }
  return buffer;
}
