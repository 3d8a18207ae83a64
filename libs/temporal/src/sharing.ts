// Commands on one store share one server. Each leaves its process id in `users/`, and a keeper
// process stops the server when the last of them has gone, even if that one was killed.
import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { connect } from 'node:net';
import { join } from 'node:path';
import { codeOf } from '@nearblue/core/errors';
import { lock } from 'proper-lockfile';

export const HOST = '127.0.0.1';

export interface ServerState {
  port: number;
  uiPort: number;
  serverPid: number;
  keeperPid: number;
  /** So that a copy of the folder does not take this server for its own. */
  folderId?: string;
}

const stateFile = (folder: string) => join(folder, 'server.json');
const indexedFile = (folder: string) => join(folder, 'indexed');
const userFile = (folder: string, pid: number) => join(folder, 'users', String(pid));

export async function withLock<T>(folder: string, work: () => Promise<T>): Promise<T> {
  const retries = { retries: 1200, minTimeout: 50, maxTimeout: 100 };
  // A lock is lost only by a process that stalled for seconds, which can do no better than go on.
  const release = await lock(stateFile(folder), {
    realpath: false,
    retries,
    stale: 10_000,
    onCompromised: () => undefined,
  });
  try {
    return await work();
  } finally {
    await release().catch(() => undefined);
  }
}

export function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

export function isListening(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(port, HOST, () => {
      socket.destroy();
      resolve(true);
    });
    socket.once('error', () => resolve(false));
  });
}

/** The same by any path or mount, and another for a copy. There is none once the folder has gone. */
export const idOf = (folder: string) =>
  stat(folder, { bigint: true }).then(
    ({ dev, ino }) => `${dev}:${ino}`,
    () => undefined,
  );

/** A file that is damaged, or was copied from another folder, counts as none. */
export async function readState(folder: string): Promise<ServerState | undefined> {
  try {
    const state = JSON.parse(await readFile(stateFile(folder), 'utf8')) as ServerState;
    const { port, uiPort, serverPid, keeperPid, folderId } = state;
    const isWhole = [port, uiPort, serverPid, keeperPid].every((n) => Number.isInteger(n) && n > 0);
    return isWhole && port < 2 ** 16 && folderId === (await idOf(folder)) ? state : undefined;
  } catch {
    return undefined;
  }
}

export async function writeState(folder: string, state: ServerState): Promise<void> {
  await writeFile(`${stateFile(folder)}.new`, JSON.stringify(state));
  await rename(`${stateFile(folder)}.new`, stateFile(folder));
}

export const clearState = (folder: string) => rm(stateFile(folder), { force: true });
/** They used a server that has died, or that of the folder which this is a copy of. */
export const clearUsers = (folder: string) =>
  rm(join(folder, 'users'), { recursive: true, force: true });
export const leave = (folder: string, pid: number) => rm(userFile(folder, pid), { force: true });

/** Whether the latest command to come or go saw that the server's lists of runs were up to date. */
export const isIndexed = (folder: string) => existsSync(indexedFile(folder));

/** It saves a wait and no more, so a folder that is gone or full is no error. */
export const setIndexed = (folder: string, indexed: boolean) =>
  (indexed ? writeFile(indexedFile(folder), '') : rm(indexedFile(folder))).catch(() => undefined);

export async function enter(folder: string): Promise<void> {
  await setIndexed(folder, false);
  await mkdir(join(folder, 'users'), { recursive: true });
  await writeFile(userFile(folder, process.pid), '');
}

/** Whether any living command uses the server. It forgets those that have died. */
export async function isInUse(folder: string): Promise<boolean> {
  const pids = (await readdir(join(folder, 'users')).catch(() => []))
    .map(Number)
    .filter((pid) => pid > 0);
  for (const pid of pids.filter((pid) => !isAlive(pid))) await leave(folder, pid);
  return pids.some(isAlive);
}
