// `record`: builds a record, extends it, or brings it up to date.
import { countOf } from '@nearblue/core/text';
import { previewRecord, settingsOfRecord } from '@nearblue/graph/records';
import {
  VARIABLE_PREFIX,
  type RecordJob,
  type RecordResult,
  type RecordSpec,
  type Settings,
} from '@nearblue/jobs';
import { REFLECTANCE } from '@nearblue/products';
import { cubeFolder, readSpec, zarrOf, requireSpec } from '@nearblue/record';
import { asAbsent, createStore, forReading, storeAt, type Store } from '@nearblue/store';
import type { Options, OptionsOf } from '../caller';
import { downloadLines, totalOf } from '../maps/summary';
import { contextOf } from '../options/selection';
import { storeOf } from '../options/values';
import { answer, type Outcome } from '../outcome';
import { withCluster } from '../temporal/cluster';
import type { Launch } from '../temporal/launch';
import { withPool } from '../temporal/local-worker';
import { runToEnd } from '../temporal/run-workflow';
import { specOf } from './spec';

const accessIn = (
  { store, earthdata, air }: Settings,
  { keepGranules }: Options,
): RecordJob['settings'] => ({
  store,
  earthdata: earthdata ?? air?.earthdata,
  keepGranules,
});

/** For a record as it is stored, or as `status` has found it. */
export const jobFor = (spec: RecordSpec, look: RecordJob['look'], options: Options): RecordJob => ({
  settings: accessIn(settingsOfRecord(spec, contextOf(options, {})), options),
  record: spec.name,
  look,
});

export const launchOf = (job: RecordJob): Launch => ({
  type: 'record',
  name: `record/${job.record}`,
  identity: job,
  input: job,
  summary: `The record ${job.record}`,
  attributes: {},
});

export const startRecord = (job: RecordJob, options: Options) =>
  withCluster(options, job.settings.store, async (cluster) => {
    const [{ startRun }, { sayDetached }] = await Promise.all([
      import('../temporal/launch'),
      import('../temporal/job-lists'),
    ]);
    sayDetached(options, cluster, (await startRun(cluster, launchOf(job))).run);
  });

export async function runRecord(job: RecordJob, options: Options): Promise<RecordResult> {
  const launch = launchOf(job);
  const { result, joined } = await withPool(options, (pool) =>
    runToEnd<RecordResult>(options, job.settings.store, launch, options.worker ? pool : undefined),
  );
  // Where the second run found nothing new, it is the first that says what was built.
  return joined && result.periods.built === 0 ? joined : result;
}

export function answerRecord<Result extends RecordResult>(
  result: Result,
  options: Options,
  more: readonly string[] = [],
): Outcome<Result> {
  const { products, periods, warnings, errors } = result;
  for (const warning of warnings) options.sayOnce(`warning: ${warning}`);
  for (const { product } of products.filter(({ superseded }) => superseded))
    options.say(
      `warning: ${product} was not published, since it was rolled back meanwhile. To replace that, run this again.`,
    );
  const lines = [
    `${countOf(periods.built, 'period')} ${options.dryRun ? 'to build' : 'built'}, ${periods.reused} already done`,
    ...more,
    ...products.flatMap(({ product, status, path }) => [
      '',
      `${product}: ${status}`,
      `  Zarr  ${path}`,
    ]),
  ];
  return answer(result, lines, errors && { messages: errors, badInput: true });
}

/** With the products that are published, so that deleting one's folder drops it. Nothing, where the flags begin it anew. */
async function storedSpec(store: Store, { name, typed = {} }: OptionsOf<'record'>) {
  const isWhole = typed.sensors !== undefined && typed.period !== undefined;
  const spec = isWhole
    ? await readSpec(store, name).catch(asAbsent(store))
    : await requireSpec(store, name);
  const has = (folder: string) => store.has(`${zarrOf(cubeFolder(name, folder))}/zarr.json`);
  const kept = async (names: readonly string[] = [], prefix = '') =>
    (await Promise.all(names.map(async (one) => ((await has(prefix + one)) ? one : [])))).flat();
  const [products, variables] = [
    await kept(spec?.products),
    await kept(spec?.variables, VARIABLE_PREFIX),
  ];
  if (spec && products.length + variables.length > 0) return { ...spec, products, variables };
  if (spec && (await has(REFLECTANCE))) return { ...spec, products: [REFLECTANCE], variables };
  return isWhole ? undefined : spec;
}

/** The job that some flags ask for, and the record as it is stored. */
export async function recordJob(store: Store, options: OptionsOf<'record'>) {
  const { name, recalibrate } = options;
  const stored = await storedSpec(store, options);
  const { spec, settings } = specOf(options, stored);
  const access = accessIn(settings, options);
  return {
    stored,
    job: { settings: access, record: name, spec, look: 'all' as const, recalibrate },
  };
}

export async function record(
  options: OptionsOf<'record'>,
): Promise<Outcome<RecordResult & { downloads?: ReturnType<typeof totalOf> }>> {
  const { stored, job } = await recordJob(await storeAt(storeOf(options)), options);
  const { settings, spec, recalibrate } = job;
  const store = await createStore(settings.store, { writes: options.worker && !options.dryRun });
  if (!options.dryRun) return answerRecord(await runRecord(job, options), options);

  const calibration = recalibrate ? undefined : stored?.calibration;
  const { downloads: files, ...planned } = await previewRecord(forReading(store), {
    ...job,
    spec: { ...spec, calibration },
  });
  const downloads = job.settings.earthdata && totalOf(files);
  return answerRecord({ ...planned, downloads }, options, downloads && downloadLines(downloads));
}
