// Finds a dataset's chunks, after the HDF5 File Format Specification 3.0. Only the layout that
// NetCDF-4 writes is followed: a version 1 B-tree of chunks that are shuffled, deflated, or both.
import { readSync } from 'node:fs';
import { damaged } from './signature';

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

export interface RawFile {
  descriptor: number;
  size: number;
}

const MESSAGE = { fill: 5, layout: 8, continuation: 16 };
const FILTER = { deflate: 1, shuffle: 2 };
const CHUNKED = 2;
const UNDEFINED_ADDRESS = 0xffff_ffff_ffff_ffffn;

export function readAt({ descriptor, size }: RawFile, address: number, length: number): Buffer {
  if (address + length > size) throw damaged('it points past its own end');
  const bytes = Buffer.allocUnsafe(length);
  if (readSync(descriptor, bytes, 0, length, address) < length)
    throw damaged('it shrank while being read');
  return bytes;
}

const u64 = (bytes: Buffer, at: number) => Number(bytes.readBigUInt64LE(at));

/** The messages of an object header, by type. */
function readMessages(file: RawFile, address: number): Map<number, Buffer> {
  const prefix = readAt(file, address, 40);
  const modern = prefix.toString('latin1', 0, 4) === 'OHDR';
  const flags = prefix[5];
  const blocks: Buffer[] = [];
  if (modern) {
    const sizeAt = 6 + (flags & 0x20 ? 16 : 0) + (flags & 0x10 ? 4 : 0);
    const width = 1 << (flags & 3);
    blocks.push(
      readAt(file, address + sizeAt + width, prefix.readUIntLE(sizeAt, Math.min(width, 6))),
    );
  } else {
    blocks.push(readAt(file, address + 16, prefix.readUInt32LE(8)));
  }
  const headerLength = modern ? (flags & 4 ? 6 : 4) : 8;
  const messages = new Map<number, Buffer>();
  for (const block of blocks) {
    if (blocks.length > 1000) throw damaged('an object header never ends');
    for (let at = 0; at + headerLength <= block.length;) {
      const type = modern ? block[at] : block.readUInt16LE(at);
      const end = at + headerLength + block.readUInt16LE(at + (modern ? 1 : 2));
      const body = block.subarray(at + headerLength, end);
      if (type === MESSAGE.continuation) {
        const next = readAt(file, u64(body, 0), u64(body, 8));
        blocks.push(modern ? next.subarray(4, -4) : next);
      }
      messages.set(type, body);
      at = end;
    }
  }
  return messages;
}

/** Versions 1 to 3 of the layout message index chunks with a version 1 B-tree. */
function chunkedLayoutOf(message: Buffer | undefined): { rank: number; root: bigint } | undefined {
  if (!message || message[0] > 3) return undefined;
  const [classAt, rankAt, rootAt] = message[0] === 3 ? [1, 2, 3] : [2, 1, 8];
  if (message[classAt] !== CHUNKED) return undefined;
  return { rank: message[rankAt] - 1, root: message.readBigUInt64LE(rootAt) };
}

function fillOf(message: Buffer | undefined): Buffer | undefined {
  if (!message) return undefined;
  const [defined, sizeAt] = message[0] < 3 ? [message[3], 4] : [message[1] & 0x20, 2];
  const size = defined ? message.readUInt32LE(sizeAt) : 0;
  return size > 0 ? message.subarray(sizeAt + 4, sizeAt + 4 + size) : undefined;
}

/** The chunks of the dataset whose header is at an address, or nothing if its layout is another. */
export function readChunkIndex(
  file: RawFile,
  headerAddress: number,
  filters: readonly number[],
): ChunkIndex | undefined {
  const known = [FILTER.shuffle, FILTER.deflate].filter((id) => filters.includes(id));
  if (known.join() !== filters.join()) return undefined;
  const superblock = readAt(file, 8, 8);
  const widthsAt = superblock[0] < 2 ? 5 : 1;
  if (superblock[widthsAt] !== 8 || superblock[widthsAt + 1] !== 8) return undefined;
  const messages = readMessages(file, headerAddress);
  const layout = chunkedLayoutOf(messages.get(MESSAGE.layout));
  if (!layout) return undefined;

  const { rank, root } = layout;
  const keyLength = 8 + 8 * (rank + 1);
  const chunks = new Map<string, Chunk>();
  const visited = new Set<number>();
  const walk = (address: number) => {
    const header = readAt(file, address, 24);
    if (header.toString('latin1', 0, 5) !== 'TREE\x01' || visited.has(address)) {
      throw damaged('its index of chunks is broken');
    }
    visited.add(address);
    const entries = readAt(file, address + 24, header.readUInt16LE(6) * (keyLength + 8));
    for (let at = 0; at < entries.length; at += keyLength + 8) {
      const child = u64(entries, at + keyLength);
      if (header[5] > 0) {
        walk(child);
        continue;
      }
      const skipped = entries.readUInt32LE(at + 4);
      const applied = (id: number) =>
        filters.includes(id) && !(skipped & (1 << filters.indexOf(id)));
      chunks.set(Array.from({ length: rank }, (_, d) => u64(entries, at + 8 + 8 * d)).join(), {
        address: child,
        byteLength: entries.readUInt32LE(at),
        shuffled: applied(FILTER.shuffle),
        deflated: applied(FILTER.deflate),
      });
    }
  };
  if (root !== UNDEFINED_ADDRESS) walk(Number(root));
  return { chunks, fill: fillOf(messages.get(MESSAGE.fill)) };
}
