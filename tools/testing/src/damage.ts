// The ways in which a file at rest is damaged.
import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';

const SECTOR_BYTES = 512;

/** Each takes a place in the file, and gives its new bytes, or nothing for a file that is gone. */
const WAYS = {
  bit: (bytes: Buffer, at: number, bit: number) => bytes.fill(bytes[at] ^ (1 << bit), at, at + 1),
  sector(bytes: Buffer, at: number) {
    const start = at - (at % SECTOR_BYTES);
    return bytes.fill(0, start, Math.min(start + SECTOR_BYTES, bytes.length));
  },
  cut: (bytes: Buffer, at: number) => bytes.subarray(0, at),
  empty: () => Buffer.alloc(0),
  deleted: () => undefined,
};

export const DAMAGES = Object.keys(WAYS) as (keyof typeof WAYS)[];

/** As on a failing disk, the file keeps its time. `random` gives numbers from 0 to 1. */
export function damageFile(path: string, way: keyof typeof WAYS, random: () => number): void {
  const [bytes, { atime, mtime }] = [readFileSync(path), statSync(path)];
  const left = WAYS[way](bytes, Math.floor(random() * bytes.length), Math.floor(random() * 8));
  if (left) {
    writeFileSync(path, left);
    utimesSync(path, atime, mtime);
  } else rmSync(path);
}
