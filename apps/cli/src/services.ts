// What the commands that run until they are stopped have in common, and `worker`.
import { setTimeout as sleep } from 'node:timers/promises';
import { choose } from '@nearblue/core/errors';
import { describeDevice } from '@nearblue/models';
import { findDevice } from '@nearblue/training';
import {
  DEFAULT_GRACE_SECONDS,
  QUEUES,
  startWorkers,
  webhookUrl,
  type LogEntry,
  type Pool,
} from '@nearblue/worker';
import { withCluster, type Cluster } from './cluster';
import { listen, LOOPBACK, type State } from './endpoints';
import { withPool } from './local-worker';
import { storeOf, wholeNumber, type Options } from './options';
import { onInterrupt } from './signals';
import { logAsJson, logJson, printJson, say } from './terminal';

/** Of what Temporal adds to an entry, this is enough to find its run. */
const LOGGED = [
  'workflowId',
  'workflowType',
  'activityType',
  'attempt',
  'taskQueue',
  'ms',
  'state',
  'error',
];

export interface ServiceOptions extends Options {
  queues?: string;
  requireGpu?: boolean;
  host?: string;
  port?: string;
  grace?: string;
  logFormat?: string;
}

function logEntry({ level, message, meta = {} }: LogEntry): void {
  const fields = Object.entries<unknown>(meta).filter(([name]) => LOGGED.includes(name));
  logJson(level.toLowerCase(), message, Object.fromEntries(fields));
}

export function settingsOf(options: ServiceOptions) {
  const structured =
    choose('--log-format', options.logFormat ?? 'text', ['text', 'json']) === 'json';
  if (structured) logAsJson();
  webhookUrl();
  const queues = options.queues?.split(',').map((name) => choose('queue', name, QUEUES)) ?? QUEUES;
  return {
    queues: options.worker === false ? [] : [...new Set(queues)],
    requireGpu: options.requireGpu,
    graceSeconds: wholeNumber('--grace', options.grace ?? String(DEFAULT_GRACE_SECONDS), 0, 86_400),
    log: structured ? logEntry : undefined,
    port: options.port === undefined ? undefined : wholeNumber('--port', options.port, 0, 65_535),
  };
}

export interface Shift {
  state: State;
  pool: Pool;
  staffing: Omit<ReturnType<typeof settingsOf>, 'port'> & { metricsAddress?: string };
  stopped: Promise<void>;
  onReady: () => void;
}

/** A cluster comes back at the same address. The embedded server does not. */
async function untilServerDies({ embedded }: Cluster): Promise<'died'> {
  while (embedded?.isUp() ?? true) await sleep(1000);
  return 'died';
}

/** Works on the queues until the process is told to stop, or the embedded server dies. */
export async function workOn(cluster: Cluster, shift: Shift): Promise<'stopped' | 'died'> {
  const { state, pool, staffing } = shift;
  const { queues } = staffing;
  const workers =
    queues.length > 0 ? await startWorkers(cluster.config, pool, say, staffing) : undefined;
  Object.assign(state, { cluster, workers, ready: true });
  shift.onReady();
  if (workers) say(`working on the queues ${queues.join(', ')} with ${pool.threads} threads`);
  const end = await Promise.race([
    shift.stopped,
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

export async function noticeGpu({ requireGpu }: ServiceOptions): Promise<void> {
  if (requireGpu) say(`training on a ${describeDevice(await findDevice(true))}`);
}

export async function worker(options: ServiceOptions): Promise<number> {
  const { port, ...settings } = settingsOf(options);
  const state: State = {};
  const stopped = new Promise<void>((resolve) => onInterrupt(resolve));
  await withPool(options, async (pool) => {
    const http =
      port === undefined ? undefined : await listen(options.host ?? LOOPBACK, port, state);
    await noticeGpu(options);
    const staffing = { ...settings, metricsAddress: http?.metricsAddress };
    const onReady = () => {
      if (http) say(`listening at ${http.url}`);
    };
    const end = await withCluster(storeOf(options), (cluster) =>
      workOn(cluster, { state, pool, staffing, stopped, onReady }),
    );
    if (end === 'died')
      throw new Error(
        'The embedded Temporal server has stopped. Start this command again: finished work is kept.',
      );
    http?.close();
  });
  if (options.json) printJson({ queues: settings.queues });
  return 0;
}
