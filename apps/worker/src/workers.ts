import { setTimeout as sleep } from 'node:timers/promises';
import { assetPath } from '@nearblue/core/assets';
import { Client } from '@temporalio/client';
import type { ClientConnectConfig } from '@temporalio/envconfig';
import { NativeConnection, Worker, type ActivityInterceptorsFactory } from '@temporalio/worker';
import { createActivities } from './activities';
import type { Pool } from './pool';
import { installRuntime } from './runtime';
import { serverOf } from './server';
import {
  DEFAULT_GRACE_SECONDS,
  type PathMapping,
  type WorkerOptions,
  type Workers,
} from './options';
import { restartOlderRuns } from './upgrade';

/** Most of them are downloads that wait for their turn at a host. */
const IO_ACTIVITIES = 64;

/** Beyond the grace. Without their server, workers cannot finish shutting down. */
const STOP_WITHIN_MS = 10_000;

/** While a fleet is being upgraded, a worker of the earlier release may still begin runs. */
const UPGRADE_CHECK_MS = 60_000;

/** Not a data converter, which would also change what the workflows see, and so their replays. */
const translating =
  (paths: PathMapping): ActivityInterceptorsFactory =>
  () => ({
    inbound: {
      execute: async (input, next) =>
        paths.toServer(await next({ ...input, args: paths.fromServer(input.args) })),
    },
  });

/** Starts this process's workers. The first call's telemetry holds for any later one. */
export async function startWorkers(
  { config, paths }: { config: ClientConnectConfig; paths: PathMapping },
  pool: Pool,
  say: (message: string) => void,
  options: WorkerOptions,
): Promise<Workers> {
  const { queues, requireGpu, graceSeconds = DEFAULT_GRACE_SECONDS, workflowsOnly } = options;
  installRuntime(options);
  const connection = await NativeConnection.connect(config.connectionOptions);
  const activities = createActivities(pool, say, {
    server: await serverOf(connection, config),
    requireGpu,
  });
  // One task waits behind the threads, so that none idles while Temporal hands out the next.
  const slots = { io: IO_ACTIVITIES, cpu: pool.threads + 1, gpu: 1 };
  const client = new Client({ connection, namespace: config.namespace });
  const upgrade = async () => {
    if (queues.includes('io')) await restartOlderRuns(client, say);
  };
  const upgrading = upgrade();
  const workers = await Promise.all(
    queues.map((taskQueue) =>
      Worker.create({
        connection,
        namespace: config.namespace,
        taskQueue,
        activities: workflowsOnly ? undefined : activities[taskQueue],
        interceptors: { activity: [translating(paths)] },
        workflowBundle:
          taskQueue === 'io' ? { codePath: assetPath('dist/workflows.cjs') } : undefined,
        // The workflows' own thread would inherit this flag, with which no thread starts.
        debugMode: process.execArgv.some((arg) => arg.startsWith('--input-type')) || undefined,
        maxConcurrentActivityTaskExecutions: slots[taskQueue],
        maxHeartbeatThrottleInterval: '2 seconds',
        stickyQueueScheduleToStartTimeout: '3 seconds',
        // A training outlasts any grace, and has its checkpoint.
        shutdownGraceTime: taskQueue === 'gpu' ? 0 : 1000 * graceSeconds,
      }),
    ),
  );
  await upgrading;
  const checks = setInterval(() => void upgrade(), UPGRADE_CHECK_MS).unref();
  const runs = workers.map((worker) => worker.run());
  return {
    running: Promise.all(runs),
    isPolling: () => workers.every((worker) => worker.getState() === 'RUNNING'),
    async stop() {
      clearInterval(checks);
      for (const worker of workers) if (worker.getState() === 'RUNNING') worker.shutdown();
      await Promise.race([
        Promise.allSettled(runs).then(() => connection.close()),
        sleep(1000 * graceSeconds + STOP_WITHIN_MS, undefined, { ref: false }),
      ]);
    },
  };
}
