// A version 1 B-tree of chunks. It has no checksum, and libhdf5 gives fill for any chunk that damage
// hides from it. So every rule that a sound tree keeps is checked here.
import { readAt, u64, type RawFile } from './raw-file';
import { damaged } from './signature';

export interface TreeEntry {
  /** The coordinates of the chunk's first element. */
  start: number[];
  address: number;
  byteLength: number;
  /** A bit for each filter that was not applied. */
  skipped: number;
}

const NODE_HEADER_BYTES = 24;

export const brokenIndex = () => damaged('its index of chunks is broken');

function isBefore(a: readonly number[], b: readonly number[]): boolean {
  const d = a.findIndex((value, i) => value !== b[i]);
  return d >= 0 && a[d] < b[d];
}

/** Every chunk, in order. Levels must fall and keys must rise, so no node is followed twice. */
export function readChunkTree(file: RawFile, root: number, rank: number): TreeEntry[] {
  // A key holds a size, a mask, the coordinates and a zero. A child's address follows it.
  const keyLength = 8 + 8 * (rank + 1);
  const stride = keyLength + 8;
  const entries: TreeEntry[] = [];
  const walk = (address: number, parent?: { level: number; keys: Buffer }) => {
    const header = readAt(file, address, NODE_HEADER_BYTES);
    const [level, end] = [header[5], header.readUInt16LE(6) * stride];
    if (header.toString('latin1', 0, 5) !== 'TREE\x01') throw brokenIndex();
    const node = readAt(file, address + NODE_HEADER_BYTES, end + keyLength);
    if (parent) {
      const sameKey = (at: number, inParent: number) =>
        node.compare(parent.keys, inParent + 8, inParent + keyLength, at + 8, at + keyLength) === 0;
      if (level !== parent.level - 1 || end === 0 || !sameKey(0, 0) || !sameKey(end, stride))
        throw brokenIndex();
    } else if (u64(header, 8) < file.size || u64(header, 16) < file.size) {
      // A root has no siblings.
      throw brokenIndex();
    } else if (node.readUInt32LE(end) > 0) {
      // The last key is only a bound. With a size and a child, the count has left it out.
      const child = u64(readAt(file, address + NODE_HEADER_BYTES + end + keyLength, 8), 0);
      if (child > 0 && child < file.size) throw brokenIndex();
    }
    for (let at = 0; at < end; at += stride) {
      const child = u64(node, at + keyLength);
      if (level > 0) {
        walk(child, { level, keys: node.subarray(at) });
        continue;
      }
      const start: number[] = [];
      for (let d = 0; d < rank; d++) start.push(u64(node, at + 8 + 8 * d));
      const last = entries.at(-1);
      if ((last && !isBefore(last.start, start)) || u64(node, at + keyLength - 8) !== 0)
        throw brokenIndex();
      const [byteLength, skipped] = [node.readUInt32LE(at), node.readUInt32LE(at + 4)];
      entries.push({ start, address: child, byteLength, skipped });
    }
  };
  walk(root);

  let free = 0;
  for (const { address, byteLength } of entries.toSorted((a, b) => a.address - b.address)) {
    if (address < free || byteLength === 0) throw brokenIndex();
    free = address + byteLength;
  }
  if (free > file.size) throw brokenIndex();
  return entries;
}
