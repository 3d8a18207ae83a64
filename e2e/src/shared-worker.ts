// One Temporal server and one worker for all the suites of a Jest run. A small job costs a warm worker
// a third of what it costs a command that starts its own. Jest's global teardown stops them.
import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, ENV, readJson, sharedWorker } from './cli';
import { until } from './operator';

/** The worker's Earthdata login, which every stand-in of `useServers` accepts. */
export const SHARED_TOKEN = 'the-shared-workers-token';

async function joinSharedWorker() {
  const folder = join(process.env.NEARBLUE_TEST_RUN, 'worker');
  const [store, log] = [join(folder, 'store'), join(folder, 'log')];
  // Only the first caller is told that it made the folder.
  if (mkdirSync(folder, { recursive: true })) {
    const up = spawn(process.execPath, [CLI, 'up', `--store=${store}`, '--port=0', '--grace=0'], {
      env: { ...ENV, EARTHDATA_TOKEN: SHARED_TOKEN, NEARBLUE_TRAIN_ON: 'wasm' },
      stdio: ['ignore', 'ignore', openSync(log, 'w')],
    });
    up.unref();
    writeFileSync(join(folder, 'pid'), String(up.pid));
  }
  await until(() => {
    const said = existsSync(log) ? readFileSync(log, 'utf8') : '';
    if (said.includes('working on the queues')) return true;
    if (said.includes('error:')) throw new Error(`The shared worker did not start:\n${said}`);
  });
  return `127.0.0.1:${readJson(join(store, 'temporal/server.json')).port}`;
}

/** Every run that this file starts with no `TEMPORAL_ADDRESS` is then left to the shared worker. */
export function useSharedWorker() {
  beforeAll(async () => (sharedWorker.address = await joinSharedWorker()));
}
