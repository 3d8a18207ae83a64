// The commands that run until they are stopped. Each gives its exit code.
import { setTimeout as sleep } from 'node:timers/promises';
import { choose } from '@nearblue/errors';
import { describeDevice } from '@nearblue/models';
import { createStore } from '@nearblue/store';
import { findDevice } from '@nearblue/training';
import {
  DEFAULT_GRACE_SECONDS,
  QUEUES,
  startWorkers,
  webhookUrl,
  type LogEntry,
  type Pool,
  type Workers,
} from '@nearblue/worker';
import getPort from 'get-port';
import { isAnswering, withCluster, type Cluster } from './cluster';
import { serve, type Routes } from './endpoints';
import { withPool } from './local-worker';
import { DEFAULT_PORT } from './operation-flags';
import { storeOf, wholeNumber, type Options } from './request';
import { contextOf } from './selection';
import { onInterrupt } from './signals';
import { statusRoutes } from './status-routes';
import { logAsJson, logJson, printJson, say } from './terminal';

const LOOPBACK = '127.0.0.1';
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

interface ServiceOptions extends Options {
  queues?: string;
  requireGpu?: boolean;
  host?: string;
  port?: string;
  grace?: string;
  logFormat?: string;
}

interface State {
  cluster?: Cluster;
  workers?: Workers;
  ready?: boolean;
}

function logEntry({ level, message, meta = {} }: LogEntry): void {
  const fields = Object.entries<unknown>(meta).filter(([name]) => LOGGED.includes(name));
  logJson(level.toLowerCase(), message, Object.fromEntries(fields));
}

function settingsOf(options: ServiceOptions) {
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

function healthRoutes(state: State, metrics: () => Promise<string>): Routes {
  return {
    '/healthz': () => ({ body: 'alive\n' }),
    async '/readyz'() {
      const { ready, workers, cluster } = state;
      if (!ready || !cluster || workers?.isPolling() === false)
        return { status: 503, body: 'starting or stopping\n' };
      return (await isAnswering(cluster))
        ? { body: 'ready\n' }
        : { status: 503, body: 'Temporal does not answer\n' };
    },
    '/metrics': async () => ({ type: 'text/plain; version=0.0.4', body: await metrics() }),
  };
}

/** A cluster comes back at the same address. The embedded server does not, so the process must start anew. */
async function untilServerDies({ embedded }: Cluster): Promise<never> {
  while (embedded?.isUp() ?? true) await sleep(1000);
  throw new Error(
    'The embedded Temporal server has stopped. Start this command again: finished work is kept.',
  );
}

type Extras = ReturnType<typeof statusRoutes>;

/** Temporal's core serves its own metrics, and they are passed on so that there is one port. */
async function listen(host: string, port: number, state: State, extras?: Extras) {
  const metricsAddress = `${LOOPBACK}:${await getPort({ host: LOOPBACK })}`;
  const metrics = async () =>
    (state.workers ? await (await fetch(`http://${metricsAddress}/metrics`)).text() : '') +
    ((await extras?.gauges()) ?? '');
  const routes = { ...extras?.routes, ...healthRoutes(state, metrics) };
  return { metricsAddress, ...(await serve(routes, host, port)) };
}

async function runService(
  options: ServiceOptions,
  { port, ...staffing }: ReturnType<typeof settingsOf>,
  extras?: (state: State, pool: Pool) => Extras,
): Promise<number> {
  const { queues } = staffing;
  const state: State = {};
  const stopped = new Promise<void>((resolve) => onInterrupt(resolve));
  await withPool(options, async (pool) => {
    const http =
      port === undefined
        ? undefined
        : await listen(options.host ?? LOOPBACK, port, state, extras?.(state, pool));
    if (staffing.requireGpu) say(`training on a ${describeDevice(await findDevice(true))}`);
    await withCluster(storeOf(options), async (cluster) => {
      const own = { ...staffing, metricsAddress: http?.metricsAddress };
      const workers =
        queues.length > 0 ? await startWorkers(cluster.config, pool, say, own) : undefined;
      Object.assign(state, { cluster, workers, ready: true });
      if (http) say(`listening at ${http.url}`);
      if (workers) say(`working on the queues ${queues.join(', ')} with ${pool.threads} threads`);
      await Promise.race([
        stopped,
        untilServerDies(cluster),
        ...(workers ? [workers.running] : []),
      ]);
      state.ready = false;
      say('finishing the running activities');
      await workers?.stop();
    });
    http?.close();
  });
  if (options.json) printJson({ queues });
  return 0;
}

export const worker = (options: ServiceOptions) => runService(options, settingsOf(options));

export async function up(options: ServiceOptions): Promise<number> {
  const settings = settingsOf({ port: DEFAULT_PORT, ...options });
  const store = await createStore(contextOf(options).location);
  return runService(options, settings, (state, pool) =>
    statusRoutes(store, options, pool, () => state.cluster?.embedded?.webUi),
  );
}
