import { VERSION } from '@nearblue/assets';
import {
  asSeenBy,
  isAirAlone,
  versionFolder,
  zarrFolder,
  type GranuleReport,
  type Output,
  type Plan,
  type Settings,
} from '@nearblue/jobs';
import { formatRange } from '@nearblue/periods';
import { getRecord, requireRecord, type Store } from '@nearblue/store';

/** What one version of a product is and what made it. It is written last, and so marks it complete. */
export interface Manifest extends ReturnType<typeof provenanceOf>, RunRecord {
  createdAt: string;
  nearblueVersion: string;
  /** The objects in the Zarr store, and the cells with a value of the pictured variable. */
  objects: number;
  cells: number;
}

/** The part that the latest run to confirm a product rewrites: bad files come and go, and folders move. */
export interface RunRecord {
  source: string;
  maxFailedShare: number;
  granules: Files;
  atmosphere?: Files & { source: string };
}

type Files = { found: number } & Omit<GranuleReport, 'notes'>;

export const manifestKey = (output: Output) => `${versionFolder(output)}/manifest.json`;
export const pictureKey = (output: Output) => `${versionFolder(output)}/quicklook.png`;
export const itemKey = (output: Output) => `${versionFolder(output)}/item.json`;

export function provenanceOf(whole: Plan, output: Output) {
  const plan = asSeenBy(whole, output);
  const { air, upstream, radiances } = output;
  const { level, variables, flags, tiling } = plan.recipe;
  const { settings, ...options } = output.options;
  const ofGranules = !air?.alone && !radiances;
  return {
    product: output.product,
    sensor: plan.sensor,
    period: plan.period.name,
    days: plan.period.ranges.map(formatRange),
    simulated: plan.simulated,
    key: output.key,
    algorithmVersion: output.algorithmVersion,
    models: output.models,
    tables: air?.tables,
    settings: {
      ...(ofGranules && { level, variables, flags }),
      grid: tiling.grid,
      retrievePer: air?.alone ? 'day' : plan.retrievePer,
      ...options,
      ...settings,
      upstream,
      assumed: air?.assumed,
    },
    inputs: {
      ...(ofGranules && {
        composite: plan.outputs[0].key,
        batches: plan.batches.map(({ key, days }) => ({ key, days: formatRange(days) })),
      }),
      atmosphere: air?.steps,
      standard: radiances?.standard?.key,
      days: radiances?.days?.map(({ key }) => key),
    },
  };
}

async function filesIn(store: Store, report: string): Promise<Files> {
  const { used, failed, skipped } = await requireRecord<GranuleReport>(store, report);
  return { found: used.length + failed.length + skipped.length, used, failed, skipped };
}

export async function runRecordOf(
  store: Store,
  { source, maxFailedShare }: Settings,
  { report, air }: Plan,
  output: Output,
): Promise<RunRecord> {
  const atmosphere = output.air &&
    air && { source: air.source, ...(await filesIn(store, air.report)) };
  if (atmosphere && isAirAlone(output))
    return {
      source: atmosphere.source,
      maxFailedShare,
      granules: { found: 0, used: [], failed: [], skipped: [] },
      atmosphere,
    };
  return {
    source: output.radiances?.source ?? source,
    maxFailedShare,
    granules: await filesIn(store, report),
    atmosphere,
  };
}

export function newManifest(
  plan: Plan,
  output: Output,
  run: RunRecord,
  counts: Pick<Manifest, 'objects' | 'cells'>,
): Manifest {
  return {
    ...provenanceOf(plan, output),
    createdAt: new Date().toISOString(),
    nearblueVersion: VERSION,
    ...counts,
    ...run,
  };
}

/** Whether an output is stored whole. A lost chunk would read as empty sea, so the objects are counted. */
export async function isComplete(store: Store, output: Output): Promise<boolean> {
  const manifest = await getRecord<Manifest>(store, manifestKey(output));
  if (!manifest || !(await store.has(pictureKey(output))) || !(await store.has(itemKey(output))))
    return false;
  return (await listZarr(store, output)).length === manifest.objects;
}

/** The objects of a Zarr store, less the hidden files that file browsers leave. */
export async function listZarr(store: Store, output: Output): Promise<string[]> {
  return (await store.list(zarrFolder(output))).filter((key) => !key.includes('/.'));
}
