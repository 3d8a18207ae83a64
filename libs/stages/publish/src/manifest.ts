import { VERSION } from '@nearblue/core/assets';
import {
  asSeenBy,
  isAirAlone,
  versionFolder,
  zarrFolder,
  type AirSettings,
  type GranuleReport,
  type Verdict,
  type Output,
  type Plan,
  type Settings,
  type Version,
} from '@nearblue/jobs';
import { formatRange } from '@nearblue/core/periods';
import { getRecord, putRecord, requireRecord, type Store } from '@nearblue/store';
import { listObjects } from '@nearblue/zarr';

/** What one version of a product is and what made it. It is written last, and so marks it complete. */
export interface Manifest extends ReturnType<typeof provenanceOf>, RunRecord {
  createdAt: string;
  /** When its source was listed, if it was made later from what the store held. */
  listedAt?: string;
  nearblueVersion: string;
  /** The objects in the Zarr store, and the cells with a value of the pictured variable. */
  objects: number;
  cells: number;
}

/** The part that the latest run to confirm a product rewrites: bad files come and go, and folders move. */
export interface RunRecord {
  source: string;
  maxFailedShare: number;
  /** Both are absent from the manifests of earlier releases. */
  asked?: Asked;
  tally?: Tally;
  granules: Files;
  atmosphere?: Files & { source: string };
}

/** The settings as they were given, before any default. The atmosphere and the orbits have their own sources. */
export interface Asked extends Pick<
  Settings,
  'level' | 'bbox' | 'flags' | 'allowFlags' | 'retrievePer' | 'methods' | 'iops' | 'chosen'
> {
  source: string;
  atmosphere?: Pick<AirSettings, 'source' | 'assumed'>;
  /** Made by the demo, whose source lasts only as long as it runs. */
  demo?: boolean;
}

/** Counts of the files, the atmosphere's among them. */
export interface Tally {
  used: number;
  failed: number;
  nrt: number;
  firstFailed?: Verdict;
}

export type Files = { found: number } & Omit<GranuleReport, 'notes'>;

export const manifestKey = (output: Version) => `${versionFolder(output)}/manifest.json`;
export const pictureKey = (output: Version) => `${versionFolder(output)}/quicklook.png`;
export const itemKey = (output: Version) => `${versionFolder(output)}/item.json`;

export function provenanceOf(whole: Plan, output: Output) {
  const plan = asSeenBy(whole, output);
  const { air, upstream, radiances } = output;
  const { level, variables, flags, flagsByVersion, tiling } = plan.recipe;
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
      ...(ofGranules && { level, variables, flags, flagsByVersion }),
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

export const NO_FILES: Files = { found: 0, used: [], failed: [], skipped: [] };

export function tallyOf({ granules, atmosphere = { ...NO_FILES, source: '' } }: RunRecord): Tally {
  const used = [...granules.used, ...atmosphere.used];
  const failed = [...granules.failed, ...atmosphere.failed];
  const nrt = used.filter((file) => file.nrt).length;
  return { used: used.length, failed: failed.length, nrt, firstFailed: failed.at(0) };
}

function askedOf(settings: Settings, output: Output): Asked {
  const { source, level, bbox, flags, allowFlags, retrievePer, methods, iops, chosen, air } =
    settings;
  return {
    ...{ source, level, bbox, flags, allowFlags, retrievePer },
    // A composite takes no choice of the products that are made with it.
    ...(Object.keys({ ...output.options, ...output.upstream }).length > 0
      ? { methods, iops, chosen }
      : { methods: [], iops: false }),
    atmosphere: output.air && air && { source: air.source, assumed: air.assumed },
    demo: (settings.earthdata ?? air?.earthdata)?.demo,
  };
}

export async function runRecordOf(
  store: Store,
  settings: Settings,
  { report, air }: Plan,
  output: Output,
): Promise<RunRecord> {
  const atmosphere = output.air &&
    air && { source: air.source, ...(await filesIn(store, air.report)) };
  const alone = atmosphere && isAirAlone(output);
  const run = {
    source: alone ? atmosphere.source : (output.radiances?.source ?? settings.source),
    maxFailedShare: settings.maxFailedShare,
    asked: askedOf(settings, output),
    granules: alone ? NO_FILES : await filesIn(store, report),
    atmosphere,
  };
  return { ...run, tally: tallyOf(run) };
}

/** The lists of files go last, so that all else can be read without them. */
export const putManifest = (
  store: Store,
  version: Version,
  { granules, atmosphere, ...head }: Manifest,
) => putRecord(store, manifestKey(version), { ...head, granules, atmosphere });

export async function writeManifest(
  store: Store,
  plan: Plan,
  output: Output,
  { settings, cells }: { settings: Settings; cells: number },
): Promise<void> {
  await putManifest(store, output, {
    ...provenanceOf(plan, output),
    createdAt: new Date().toISOString(),
    listedAt: plan.listedAt,
    nearblueVersion: VERSION,
    objects: (await listZarr(store, output)).length,
    cells,
    ...(await runRecordOf(store, settings, plan, output)),
  });
}

/** Whether an output is stored whole. A lost chunk would read as empty sea, so the objects are counted. */
export async function isComplete(store: Store, output: Version): Promise<boolean> {
  const manifest = await getRecord<Manifest>(store, manifestKey(output));
  if (!manifest || !(await store.has(pictureKey(output))) || !(await store.has(itemKey(output))))
    return false;
  return (await listZarr(store, output)).length === manifest.objects;
}

export function listZarr(store: Store, output: Version): Promise<string[]> {
  return listObjects(store, zarrFolder(output));
}
