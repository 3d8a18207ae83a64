// What each command does. Each gives its exit code.
import { existsSync } from 'node:fs';
import { assetPath } from '@nearblue/assets';
import { withNeeds, REFLECTANCE } from '@nearblue/catalogue';
import { choose, InputError } from '@nearblue/errors';
import type { ReprocessRequest } from '@nearblue/jobs';
import { availableEngine } from '@nearblue/models';
import { dayOf } from '@nearblue/periods';
import { archiveFolder } from '@nearblue/simulator';
import { createStore } from '@nearblue/store';
import { findTemporal } from '@nearblue/temporal';
import { QUEUES, startPool, startWorkers, type Pool } from '@nearblue/worker';
import { withCluster } from './cluster';
import { storeOf, threadsOf, toRequest, type Options } from './request';
import { runReprocess } from './run-workflow';
import { onInterrupt } from './signals';
import { report } from './summary';
import { print, printJson, say } from './terminal';

const DEMO = {
  sensor: 'viirs-snpp',
  period: '2012-OND',
  resolution: '9km',
  days: [10, 11, 12].flatMap((month) => [dayOf(2012, month, 14), dayOf(2012, month, 15)]),
} as const;

async function withPool<T>(options: Options, use: (pool: Pool) => Promise<T>): Promise<T> {
  const pool = startPool(threadsOf(options));
  try {
    return await use(pool);
  } finally {
    await pool.close();
  }
}

async function noticeSlowEngine({ subjects }: ReprocessRequest): Promise<void> {
  const retrieved = withNeeds(
    subjects.flatMap(({ products }) => products).filter((name) => name !== REFLECTANCE),
  );
  if (
    retrieved.some(({ models }) => models.length > 0) &&
    (await availableEngine()) !== 'onnxruntime'
  ) {
    say('ONNX Runtime is not installed, so the networks run on TensorFlow.js, which is slower.');
  }
}

export async function reprocess(options: Options): Promise<number> {
  const request = toRequest(options);
  const { source } = request.settings;
  if (options.worker && !existsSync(source))
    throw new InputError(`${source}: no such folder. Check --source.`);
  return withPool(options, async (pool) => {
    const store = await createStore(request.settings.store);
    if (options.worker) await noticeSlowEngine(request);
    return report(store, await runReprocess(request, options.worker ? pool : undefined), options);
  });
}

function nextSteps(zarr: string): string {
  const nearblue = process.env.npm_lifecycle_event === 'start' ? 'npm start --' : 'npx nearblue';
  return [
    '\nThese products are SIMULATED. Next:',
    `  Open one in Python:     xarray.open_zarr(${JSON.stringify(zarr)})`,
    `  Use NASA's own files:   ${nearblue} reprocess --sensor modis-aqua --period 2007-MAM --source FOLDER`,
    `  See every option:       ${nearblue} reprocess --help`,
    `  Read the manual:        ${assetPath('README.md')}`,
  ].join('\n');
}

export async function demo(options: Options): Promise<number> {
  const { sensor, period, days } = DEMO;
  const location = storeOf(options);
  const { products, resolution: asked = DEMO.resolution } = options;
  const request = toRequest({
    store: location,
    source: location,
    sensor,
    period,
    products,
    resolution: asked,
  });
  const { resolution = DEMO.resolution } = request.settings;
  return withPool(options, async (pool) => {
    const store = await createStore(location);
    request.settings.source = store.locate(archiveFolder(sensor, resolution));
    say(
      `simulating ${days.length} days of global ${sensor} files at ${resolution} in ${request.settings.source}`,
    );
    await Promise.all(
      days.map((day) => pool.run('simulateDay', location, { sensor, resolution, day })),
    );
    await noticeSlowEngine(request);
    const results = await runReprocess(request, pool);
    const code = await report(store, results, options);
    if (code === 0 && !options.json) print(nextSteps(results[0].products[0].path));
    return code;
  });
}

export async function worker(options: Options & { queues?: string }): Promise<number> {
  const queues = [
    ...new Set(options.queues?.split(',').map((name) => choose('queue', name, QUEUES)) ?? QUEUES),
  ];
  await withPool(options, (pool) =>
    withCluster(storeOf(options), async ({ config }) => {
      const workers = await startWorkers(config, pool, queues);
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
