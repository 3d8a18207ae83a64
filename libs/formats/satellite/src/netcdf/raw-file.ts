import { readSync } from 'node:fs';
import { damaged } from './signature';

export interface RawFile {
  descriptor: number;
  size: number;
}

export function readAt({ descriptor, size }: RawFile, address: number, length: number): Buffer {
  if (address + length > size) throw damaged('it points past its own end');
  const bytes = Buffer.allocUnsafe(length);
  if (readSync(descriptor, bytes, 0, length, address) < length)
    throw damaged('it shrank while being read');
  return bytes;
}

export const u64 = (bytes: Buffer, at: number) =>
  bytes.readUInt32LE(at) + bytes.readUInt32LE(at + 4) * 2 ** 32;

/** Whether the superblock gives addresses and lengths the usual eight bytes. */
export function hasLongAddresses(file: RawFile): boolean {
  const superblock = readAt(file, 8, 8);
  const widthsAt = superblock[0] < 2 ? 5 : 1;
  return superblock[widthsAt] === 8 && superblock[widthsAt + 1] === 8;
}
