// The long-running stack. Its console outlives any outage of Temporal.
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, messageOf } from '@nearblue/core/errors';
import { existingStore } from '@nearblue/store';
import { isS3 } from '@nearblue/store/s3-client';
import { startPool } from '@nearblue/worker';
import type { Caller, Options } from '../caller';
import { contextOf } from '../options/selection';
import { answer } from '../outcome';
import { DEFAULT_PORT } from '../schemas/defaults';
import { withCluster } from '../temporal/cluster';
import { withPool } from '../temporal/local-worker';
import {
  LOOPBACK,
  noticeGpu,
  settingsOf,
  workOn,
  type Listener,
  type Service,
  type State,
} from '../temporal/services';
import type { Backend } from './backend';
import { openBackend, webUiIn } from './start';

const MOST_WAIT_SECONDS = 30;
const CONSOLE_THREADS = 2;

/** Waits for a cluster that is out of reach, and starts the embedded server again if it dies. */
async function keepWorking(caller: Caller, store: string, service: Service): Promise<void> {
  const { state } = service;
  for (let waitSeconds = 1; ; waitSeconds = Math.min(2 * waitSeconds, MOST_WAIT_SECONDS)) {
    const startedAt = Date.now();
    try {
      // A store that has been moved away must not get a new server in its old place.
      if (!isS3(store)) await existingStore(store);
      if ((await withCluster(caller, store, (cluster) => workOn(cluster, service))) === 'stopped')
        return;
      state.outage = 'The embedded Temporal server has stopped, and is being started again.';
    } catch (error) {
      // A worker that has failed is no outage, and a supervisor should see it.
      if (state.cluster || error instanceof InputError) throw error;
      state.outage = messageOf(error);
    }
    if (state.cluster && Date.now() - startedAt > 1000 * MOST_WAIT_SECONDS) waitSeconds = 1;
    state.cluster = undefined;
    caller.say(
      `warning: ${state.outage} The console stays up, and tries again in ${waitSeconds} s.`,
    );
    service.onReady();
    if (!(await Promise.race([service.stopped, sleep(1000 * waitSeconds, true)]))) return;
  }
}

export async function up(
  options: Options,
  listen: (host: string, port: number, state: State, backend: Backend) => Promise<Listener>,
) {
  const { port = Number(DEFAULT_PORT), ...settings } = settingsOf(options);
  const host = options.host ?? LOOPBACK;
  const webUi = webUiIn(options.temporalUi);
  const { location } = contextOf(options);
  const state: State = {};
  const stopped = new Promise<void>((resolve) => options.onCancel(resolve));
  await withPool(options, async (pool) => {
    // Threads of its own, or a map would wait behind a run's pixel work.
    const own = startPool(Math.min(pool.threads, CONSOLE_THREADS));
    const http = await listen(host, port, state, await openBackend(options, webUi, own, state));
    await noticeGpu(options);
    const workerOptions = { ...settings, metricsAddress: http.metricsAddress };
    const onReady = () => options.sayOnce(`the console is listening at ${http.url}`);
    await keepWorking(options, location, {
      say: options.say,
      state,
      pool,
      workerOptions,
      stopped,
      onReady,
    });
    http.close();
    await own.close();
  });
  return answer({ queues: settings.queues }, []);
}
