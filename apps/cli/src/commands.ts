// What each command does. Each gives its exit code.
import { existsSync } from 'node:fs';
import { choose, InputError } from '@nearblue/errors';
import { availableEngine } from '@nearblue/models';
import { createStore } from '@nearblue/store';
import { findTemporal } from '@nearblue/temporal';
import { QUEUES, startWorkers } from '@nearblue/worker';
import { withCluster } from './cluster';
import { noticeSlowEngine, withPool } from './local-worker';
import { storeOf, toRequest, type Options } from './request';
import { runReprocess } from './run-workflow';
import { onInterrupt } from './signals';
import { report } from './summary';
import { print, printJson, say } from './terminal';

export { demo } from './demo';
export { doctor } from './doctor';

export async function reprocess(options: Options): Promise<number> {
  const request = toRequest(options);
  const { source, earthdata } = request.settings;
  if (options.worker && !earthdata && !existsSync(source))
    throw new InputError(`${source}: no such folder. Check --source.`);
  return withPool(options, async (pool) => {
    const store = await createStore(request.settings.store);
    if (options.worker) await noticeSlowEngine(request);
    return report(store, await runReprocess(request, options.worker ? pool : undefined), options);
  });
}

export async function worker(options: Options & { queues?: string }): Promise<number> {
  const queues = [
    ...new Set(options.queues?.split(',').map((name) => choose('queue', name, QUEUES)) ?? QUEUES),
  ];
  await withPool(options, (pool) =>
    withCluster(storeOf(options), async ({ config }) => {
      const workers = await startWorkers(config, pool, say, queues);
      say(`working on the queues ${queues.join(', ')} with ${pool.threads} threads`);
      await Promise.race([workers.running, new Promise<void>((resolve) => onInterrupt(resolve))]);
      say('finishing the running activities');
      await workers.stop();
    }),
  );
  if (options.json) printJson({ queues });
  return 0;
}

export async function setup({ json }: Options): Promise<number> {
  const found = { temporal: await findTemporal(say), inference: await availableEngine() };
  if (json) printJson(found);
  else print(`Temporal server: ${found.temporal}\nNetworks run on: ${found.inference}`);
  return 0;
}
