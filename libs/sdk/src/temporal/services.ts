// What the operations that run until they are stopped have in common, and `worker`.
import { setTimeout as sleep } from 'node:timers/promises';
import { choose } from '@nearblue/core/errors';
import { describeDevice } from '@nearblue/models';
import { findDevice } from '@nearblue/training';
import {
  DEFAULT_GRACE_SECONDS,
  QUEUES,
  startWorkers,
  webhookUrl,
  type Pool,
  type Workers,
} from '@nearblue/worker';
import type { Caller, Options } from '../caller';
import { storeOf, wholeNumber } from '../options/values';
import { answer } from '../outcome';
import { withCluster, type Cluster } from './cluster';
import { withPool } from './local-worker';

export const LOOPBACK = '127.0.0.1';

/** What the process has at the moment. */
export interface State {
  cluster?: Cluster;
  workers?: Workers;
  ready?: boolean;
  /** Why there is no cluster. */
  outage?: string;
}

/** The HTTP side, which the server provides. */
export interface Listener {
  url: string;
  /** Where Temporal's core is to serve its own metrics. */
  metricsAddress: string;
  close: () => void;
}

export function settingsOf(options: Options) {
  choose('--log-format', options.logFormat ?? 'text', ['text', 'json']);
  webhookUrl();
  const queues = options.queues?.split(',').map((name) => choose('queue', name, QUEUES)) ?? QUEUES;
  return {
    queues: options.worker === false ? [] : [...new Set(queues)],
    requireGpu: options.requireGpu,
    graceSeconds: wholeNumber('--grace', options.grace ?? String(DEFAULT_GRACE_SECONDS), 0, 86_400),
    log: options.log,
    port: options.port === undefined ? undefined : wholeNumber('--port', options.port, 0, 65_535),
  };
}

export interface Service {
  say: Caller['say'];
  state: State;
  pool: Pool;
  workerOptions: Omit<ReturnType<typeof settingsOf>, 'port'> & { metricsAddress?: string };
  stopped: Promise<void>;
  onReady: () => void;
}

/** A cluster comes back at the same address. The embedded server does not. */
async function untilServerDies({ embedded }: Cluster): Promise<'died'> {
  while (embedded?.isUp() ?? true) await sleep(1000);
  return 'died';
}

/** Works on the queues until the process is told to stop, or the embedded server dies. */
export async function workOn(cluster: Cluster, service: Service): Promise<'stopped' | 'died'> {
  const { say, state, pool, workerOptions } = service;
  const { queues } = workerOptions;
  const workers =
    queues.length > 0 ? await startWorkers(cluster, pool, say, workerOptions) : undefined;
  Object.assign(state, { cluster, workers, ready: true });
  service.onReady();
  if (workers) say(`working on the queues ${queues.join(', ')} with ${pool.threads} threads`);
  const end = await Promise.race([
    service.stopped,
    untilServerDies(cluster),
    ...(workers ? [workers.running] : []),
  ]);
  state.ready = false;
  if (end === 'died') {
    // Without their server, workers cannot finish shutting down.
    void workers?.stop().catch(() => undefined);
    return 'died';
  }
  say('finishing the running activities');
  await workers?.stop();
  return 'stopped';
}

export async function noticeGpu({ requireGpu, say }: Options): Promise<void> {
  if (requireGpu) say(`training on a ${describeDevice(await findDevice(true))}`);
}

export async function worker(
  options: Options,
  listen: (host: string, port: number, state: State) => Promise<Listener>,
) {
  const { say } = options;
  const { port, ...settings } = settingsOf(options);
  const state: State = {};
  const stopped = new Promise<void>((resolve) => options.onCancel(resolve));
  await withPool(options, async (pool) => {
    const http =
      port === undefined ? undefined : await listen(options.host ?? LOOPBACK, port, state);
    await noticeGpu(options);
    const workerOptions = { ...settings, metricsAddress: http?.metricsAddress };
    const onReady = () => {
      if (http) say(`listening at ${http.url}`);
    };
    const end = await withCluster(options, storeOf(options), (cluster) =>
      workOn(cluster, { say, state, pool, workerOptions, stopped, onReady }),
    );
    if (end === 'died')
      throw new Error(
        'The embedded Temporal server has stopped. Start this command again: finished work is kept.',
      );
    http?.close();
  });
  return answer({ queues: settings.queues }, []);
}
