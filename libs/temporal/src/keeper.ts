// The process that owns a store's embedded server: `keeper FOLDER PROGRAM PORT UI_PORT`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { serverFlags } from './server-flags';
import { clearState, isIndexed, isInUse, readState, withLock, writeState } from './sharing';

/**
 * Time to index the runs that have just ended. After that the server only waits for its own long
 * polls to expire, and SQLite's log already holds everything that it has acknowledged.
 */
const STOP_GRACE_MS = 500;
const POLL_MS = 50;

const [folder, program, port, uiPort] = process.argv.slice(2);

const flags = [...serverFlags(folder, port, uiPort), ...process.argv.slice(6)];
const server = spawn(program, flags, { stdio: 'inherit', windowsHide: true });
const exited = once(server, 'exit');
const isRunning = () => server.exitCode === null && server.signalCode === null;

async function stop(): Promise<void> {
  server.kill(isIndexed(folder) ? 'SIGKILL' : 'SIGTERM');
  const impatience = setTimeout(() => server.kill('SIGKILL'), STOP_GRACE_MS);
  await exited;
  clearTimeout(impatience);
  if ((await readState(folder))?.keeperPid === process.pid) await clearState(folder);
}

process.once('SIGTERM', () => void stop());
try {
  await once(server, 'spawn');
  await writeState(folder, {
    port: Number(port),
    uiPort: Number(uiPort),
    serverPid: server.pid ?? 0,
    keeperPid: process.pid,
  });
  while (isRunning() && existsSync(folder)) {
    await sleep(POLL_MS);
    // In a folder that has been deleted, the lock would be tried for minutes.
    if ((await isInUse(folder)) || !existsSync(folder)) continue;
    // Under the lock, so that no command joins a server that is stopping.
    await withLock(folder, async () => {
      if (!(await isInUse(folder))) await stop();
    });
  }
} finally {
  await stop();
}
