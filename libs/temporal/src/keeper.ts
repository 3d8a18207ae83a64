// The process that owns a store's embedded server: `keeper FOLDER PROGRAM PORT UI_PORT`.
// Were it the first command, that would have to outlive the others, and killing it would leave the server running.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { sealDatabase } from './database';
import { serverFlags } from './server-flags';
import { clearState, idOf, isIndexed, isInUse, readState, withLock, writeState } from './sharing';

/**
 * Time to index the runs that have just ended. After that the server only waits for its own long
 * polls to expire, and SQLite's log already holds everything that it has acknowledged.
 */
const STOP_GRACE_MS = 500;
const POLL_MS = 50;

const [folder, program, port, uiPort] = process.argv.slice(2);

const folderId = await idOf(folder);
const isInPlace = async () => (await idOf(folder)) === folderId;

const flags = [...serverFlags(folder, port, uiPort), ...process.argv.slice(6)];
const server = spawn(program, flags, { cwd: folder, stdio: 'inherit', windowsHide: true });
const exited = once(server, 'exit');
const isRunning = () => server.exitCode === null && server.signalCode === null;

async function stop({ seal = false } = {}): Promise<void> {
  server.kill(isIndexed(folder) ? 'SIGKILL' : 'SIGTERM');
  const impatience = setTimeout(() => server.kill('SIGKILL'), STOP_GRACE_MS);
  await exited;
  clearTimeout(impatience);
  // Without checksums, as on a full disk, the next start just goes unchecked.
  if (seal) await sealDatabase(folder).catch(() => undefined);
  if ((await readState(folder))?.keeperPid === process.pid) await clearState(folder);
}

process.once('SIGTERM', () => void stop());
try {
  await once(server, 'spawn');
  const state = {
    port: Number(port),
    uiPort: Number(uiPort),
    serverPid: server.pid ?? 0,
    keeperPid: process.pid,
    folderId,
  };
  await writeState(folder, state);
  while (isRunning() && (await isInPlace())) {
    await sleep(POLL_MS);
    const isWell = (await isInUse(folder)) && (await readState(folder));
    // In a folder that has been deleted, the lock would be tried for minutes.
    if (isWell || !(await isInPlace())) continue;
    // Under the lock, so that no command joins a server that is stopping.
    await withLock(folder, async () => {
      // A server that has died may have a successor by now, which is using the database.
      if (!isRunning()) return;
      if (!(await isInUse(folder))) await stop({ seal: true });
      else if (!(await readState(folder))) await writeState(folder, state).catch(() => undefined);
    });
  }
} finally {
  await stop();
}
