// What every kind of store does on the local disk.
import { randomUUID } from 'node:crypto';
import { close, fsync, mkdirSync, open, read, renameSync, rmSync, writeFileSync } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { codeOf } from '@nearblue/core/errors';
import { lock } from 'proper-lockfile';
import { keyOf } from './keys';

/** Files are written here and then renamed, so that a crash leaves nothing among the products. */
export const INCOMING = 'incoming';

export async function unlessAbsent<T>(reading: Promise<T>): Promise<T | undefined> {
  try {
    return await reading;
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

const [openFd, readFd, closeFd] = [promisify(open), promisify(read), promisify(close)];

/** By descriptor, since a FileHandle costs more than the reading of a small file. */
export async function readStart(path: string, length: number): Promise<Uint8Array> {
  const fd = await openFd(path, 'r');
  try {
    const { buffer, bytesRead } = await readFd(fd, Buffer.allocUnsafe(length), 0, length, 0);
    return buffer.subarray(0, bytesRead);
  } finally {
    await closeFd(fd);
  }
}

const fsyncFd = promisify(fsync);

/** Windows, and some network file systems, cannot flush a folder or a file that is open for reading. */
const CANNOT_FLUSH = ['EINVAL', 'ENOTSUP', 'EISDIR', 'EPERM'];

/** Waits until a file's bytes, or a folder's names, are on the disk. */
export async function flushPath(path: string): Promise<void> {
  try {
    const fd = await openFd(path, 'r');
    await fsyncFd(fd).finally(() => closeFd(fd));
  } catch (error) {
    if (!CANNOT_FLUSH.includes(codeOf(error) ?? '')) throw error;
  }
}

export async function moveFile(from: string, to: string): Promise<void> {
  await mkdir(dirname(to), { recursive: true });
  await rename(from, to);
}

/** Makes a file below `root` appear whole or not at all. */
export async function writeWhole(
  root: string,
  path: string,
  write: (temporary: string) => Promise<void>,
): Promise<void> {
  const temporary = join(root, INCOMING, randomUUID());
  await mkdir(dirname(temporary), { recursive: true });
  try {
    await write(temporary);
    await moveFile(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}

/** The same for a thread with nothing else to do, whose core would idle at each of the steps. */
export function writeWholeNow(root: string, path: string, bytes: Uint8Array): void {
  const temporary = join(root, INCOMING, randomUUID());
  mkdirSync(dirname(temporary), { recursive: true });
  try {
    writeFileSync(temporary, bytes);
    mkdirSync(dirname(path), { recursive: true });
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

/** Keeps out every other thread and process that sees `root`. A dead holder's lock lapses in 10 s. */
export async function exclusively<T>(
  root: string,
  name: string,
  work: () => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  await mkdir(join(root, INCOMING), { recursive: true });
  // A lock is lost only by a process that stalled for seconds, which can do no better than go on.
  const options = { realpath: false, stale: 10_000, onCompromised: () => undefined };
  for (let waitMs = 2; ; waitMs = Math.min(2 * waitMs, 250)) {
    const release = await lock(join(root, INCOMING, keyOf({ name })), options).catch(
      (error: unknown) => {
        if (codeOf(error) !== 'ELOCKED') throw error;
      },
    );
    if (release) return work().finally(() => release().catch(() => undefined));
    await sleep(waitMs, undefined, { signal });
  }
}
