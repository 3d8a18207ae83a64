// A global heap holds strings and lists of dimensions. It has no checksum, and libhdf5 walks one for
// ever where its objects' sizes are garbled. Nothing can stop that from outside.
import { fstatSync } from 'node:fs';
import { hasLongAddresses, readAt, u64 } from './raw-file';

const SIGNATURE = Buffer.from('GCOL\x01', 'latin1');
/** Of the heap, and of each of its objects. */
const HEADER_BYTES = 16;
/** libhdf5 begins with a read of the least size that a heap has. */
const LEAST_BYTES = 4096;

/** Whether some bytes that libhdf5 has read begin a heap whose objects do not add up to its size. */
export function isBrokenHeap(bytes: Uint8Array, descriptor: number, address: number): boolean {
  if (bytes.length !== LEAST_BYTES || SIGNATURE.compare(bytes, 0, SIGNATURE.length) !== 0)
    return false;
  const file = { descriptor, size: fstatSync(descriptor).size };
  if (!hasLongAddresses(file)) return false;
  const size = u64(readAt(file, address, HEADER_BYTES), 8);
  if (address + size > file.size) return true;
  const heap = readAt(file, address, size);
  let at = HEADER_BYTES;
  while (at + HEADER_BYTES <= size) {
    // Object 0 is the free space, whose size counts its header.
    const length = u64(heap, at + 8);
    const step = heap.readUInt16LE(at) === 0 ? length : HEADER_BYTES + 8 * Math.ceil(length / 8);
    if (step < HEADER_BYTES) return true;
    at += step;
  }
  return at > size;
}
