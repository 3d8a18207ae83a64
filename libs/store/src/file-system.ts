// The calls that a store makes to a disk. Handing each to libuv's threads costs more than the call
// itself, so a worker thread blocks. The main thread must not: it sends the heartbeats.
import * as fs from 'node:fs';
import { promisify } from 'node:util';
import { isMainThread } from 'node:worker_threads';

/** Not `node:fs/promises`, whose file handles cost more than the reading of a small file. */
function inThisThread<Args extends unknown[], Result>(
  queued: (...args: Args) => Promise<Result>,
  blocking: (...args: Args) => Result,
): (...args: Args) => Promise<Result> {
  return isMainThread ? queued : (...args) => new Promise((done) => done(blocking(...args)));
}

export const open = inThisThread<[path: string, flags: 'r'], number>(
  promisify(fs.open),
  fs.openSync,
);
export const close = inThisThread(promisify(fs.close), fs.closeSync);
export const rename = inThisThread(promisify(fs.rename), fs.renameSync);
export const stat = inThisThread<[path: string], fs.Stats>(promisify(fs.stat), (path) =>
  fs.statSync(path),
);
export const readFile = inThisThread<[path: string], Buffer>(
  promisify(fs.readFile),
  fs.readFileSync,
);
export const writeFile = inThisThread(promisify(fs.writeFile), fs.writeFileSync);
export const mkdir = inThisThread<[path: string, options: { recursive: true }], unknown>(
  promisify(fs.mkdir),
  fs.mkdirSync,
);
export const readdir = inThisThread<[path: string, options: { withFileTypes: true }], fs.Dirent[]>(
  promisify(fs.readdir),
  fs.readdirSync,
);

// These wait for the device, and so overlap in any thread.
export const [read, fsync] = [promisify(fs.read), promisify(fs.fsync)];
