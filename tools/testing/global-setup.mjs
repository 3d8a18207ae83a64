// What all the suites of one Jest run share. `NEARBLUE_TEST_RUN` names its folder.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

/** @type {import('node:child_process').ChildProcess | undefined} */
let python;

export default async function setUp() {
  const folder = mkdtempSync(join(tmpdir(), 'nearblue-run-'));
  process.env.NEARBLUE_TEST_RUN = folder;
  if (!process.env.NEARBLUE_PYTHON || process.platform !== 'linux') return;
  const script = fileURLToPath(new URL('python/fork_server.py', import.meta.url));
  const socket = join(folder, 'python.sock');
  const server = spawn(process.env.NEARBLUE_PYTHON, [script, socket], {
    stdio: ['pipe', 'pipe', 'inherit'],
    // A process that forks must have no other threads.
    env: { ...process.env, OPENBLAS_NUM_THREADS: '1' },
  });
  python = server;
  await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
  process.env.NEARBLUE_PYTHON_SOCKET = socket;
}

/** Stops the `nearblue up` that the first suite to need it has started. */
async function stopSharedWorker(/** @type {string} */ folder) {
  if (!existsSync(join(folder, 'pid'))) return;
  try {
    process.kill(Number(readFileSync(join(folder, 'pid'), 'utf8')));
  } catch {
    return;
  }
  for (let i = 0; i < 600 && existsSync(join(folder, 'store/temporal/server.json')); i++)
    await sleep(100);
}

export async function tearDown() {
  const folder = process.env.NEARBLUE_TEST_RUN;
  python?.stdin?.end();
  if (!folder) return;
  await stopSharedWorker(join(folder, 'worker'));
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
