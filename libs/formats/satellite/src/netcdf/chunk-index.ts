// Finds a dataset's chunks, after the HDF5 File Format Specification 3.0. Only the layout that
// NetCDF-4 writes is followed: a version 1 B-tree of chunks that are shuffled, deflated, or both.
import { brokenIndex, readChunkTree, type TreeEntry } from './chunk-tree';
import { MESSAGE, readMessages } from './object-header';
import { hasLongAddresses, type RawFile } from './raw-file';

export interface Chunk {
  address: number;
  byteLength: number;
  shuffled: boolean;
  deflated: boolean;
}

export interface ChunkIndex {
  /** By the coordinates of a chunk's first element, joined with commas. */
  chunks: Map<string, Chunk>;
  /** One element, which stands wherever no chunk was written. Absent means zeros. */
  fill?: Buffer;
}

export interface ChunkedDataset {
  name: string;
  index: ChunkIndex;
  chunkShape: readonly number[];
  elementBytes: number;
}

/** What libhdf5 has read from a dataset's header. */
export interface DatasetHeader {
  address: number;
  shape: readonly number[];
  chunkShape: readonly number[];
  elementBytes: number;
  filters: readonly number[];
}

const FILTER = { deflate: 1, shuffle: 2, fletcher32: 3 };
const CHUNKED = 2;
const UNDEFINED_ADDRESS = 0xffff_ffff_ffff_ffffn;

/** Versions 1 to 3 of the layout message index chunks with a version 1 B-tree. */
function chunkedLayoutOf(message: Buffer | undefined): { rank: number; root: bigint } | undefined {
  if (!message || message[0] > 3) return undefined;
  const [classAt, rankAt, rootAt] = message[0] === 3 ? [1, 2, 3] : [2, 1, 8];
  if (message[classAt] !== CHUNKED) return undefined;
  return { rank: message[rankAt] - 1, root: message.readBigUInt64LE(rootAt) };
}

function fillOf(message: Buffer, elementBytes: number): Buffer | undefined {
  const [defined, sizeAt] = message[0] < 3 ? [message[3], 4] : [message[1] & 0x20, 2];
  const size = defined ? message.readInt32LE(sizeAt) : 0;
  if (size <= 0) return undefined;
  const fill = message.subarray(sizeAt + 4, sizeAt + 4 + size);
  if (fill.length !== elementBytes) throw brokenIndex();
  return fill;
}

/** A function that checks an entry of the index against its dataset, and says how that chunk is stored. */
function chunkChecker({ shape, chunkShape, elementBytes, filters }: DatasetHeader) {
  const bitOf = (id: number) => (filters.includes(id) ? 1 << filters.indexOf(id) : 0);
  const [deflate, shuffle, fletcher32] = Object.values(FILTER).map(bitOf);
  const plainBytes = chunkShape.reduce((a, b) => a * b, elementBytes);
  const all = 2 ** filters.length - 1;
  return ({ start, address, byteLength, skipped }: TreeEntry): Chunk => {
    if (start.some((at, d) => at >= shape[d] || at % chunkShape[d] !== 0)) throw brokenIndex();
    const applied = all & ~skipped;
    // Only compression can fail, and a program that writes raw chunks skips every filter.
    if (applied & deflate && skipped & (shuffle | fletcher32)) throw brokenIndex();
    const compressed = applied & ~(shuffle | fletcher32);
    if (!compressed && byteLength !== plainBytes + (applied & fletcher32 ? 4 : 0))
      throw brokenIndex();
    return {
      address,
      byteLength,
      shuffled: Boolean(applied & shuffle),
      deflated: Boolean(applied & deflate),
    };
  };
}

/**
 * A dataset's chunks, or nothing if its layout is another. A version 1 B-tree is checked even where
 * its chunks are left to libhdf5. The later kinds of index have checksums.
 */
export function readChunkIndex(file: RawFile, header: DatasetHeader): ChunkIndex | undefined {
  if (!hasLongAddresses(file)) return undefined;
  const messages = readMessages(file, header.address);
  const layout = chunkedLayoutOf(messages.get(MESSAGE.layout));
  if (!layout) return undefined;
  const { rank, root } = layout;
  if (rank !== header.shape.length) throw brokenIndex();
  const entries = root === UNDEFINED_ADDRESS ? [] : readChunkTree(file, Number(root), rank);
  const check = chunkChecker(header);
  const chunks = new Map<string, Chunk>();
  for (const entry of entries) chunks.set(entry.start.join(), check(entry));

  const known = [FILTER.shuffle, FILTER.deflate].filter((id) => header.filters.includes(id));
  const fill = messages.get(MESSAGE.fill);
  const otherFill = !fill && (messages.has(MESSAGE.fill) || messages.has(MESSAGE.oldFill));
  if (known.join() !== header.filters.join() || otherFill) return undefined;
  return { chunks, fill: fill && fillOf(fill, header.elementBytes) };
}
