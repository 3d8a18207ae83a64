import { VERSION } from '@nearblue/core/assets';
import {
  sensorName,
  versionFolder,
  zarrFolder,
  type Asked,
  type GranuleReport,
  type Verdict,
  type Output,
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

export function provenanceOf(output: Output) {
  const { granules, ancillary, upstream, maps } = output;
  const { level, variables, flags, flagsByVersion } = granules?.recipe ?? {};
  const { settings, ...options } = output.options;
  return {
    product: output.product,
    sensor: sensorName(output),
    period: output.period.name,
    days: output.period.ranges.map(formatRange),
    simulated: output.simulated,
    key: output.key,
    algorithmVersion: output.algorithmVersion,
    models: output.models,
    tables: ancillary?.tables,
    settings: {
      ...{ level, variables, flags, flagsByVersion },
      grid: output.tiling.grid,
      retrievePer: output.retrievePer,
      ...options,
      ...settings,
      upstream,
      assumed: ancillary?.assumed,
    },
    inputs: {
      composite: maps.composite,
      batches: granules?.batches.map(({ key, days }) => ({ key, days: formatRange(days) })),
      atmosphere: ancillary?.steps,
      standard: maps.standard,
      days: maps.days,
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

export async function runRecordOf(store: Store, { run, ancillary }: Output): Promise<RunRecord> {
  const { source, maxFailedShare, asked, report } = run;
  const record = {
    ...{ source, maxFailedShare, asked },
    granules: report ? await filesIn(store, report) : NO_FILES,
    atmosphere: ancillary && {
      source: ancillary.source,
      ...(await filesIn(store, ancillary.report)),
    },
  };
  return { ...record, tally: tallyOf(record) };
}

/** The lists of files go last, so that all else can be read without them. */
export const putManifest = (
  store: Store,
  version: Version,
  { granules, atmosphere, ...head }: Manifest,
) => putRecord(store, manifestKey(version), { ...head, granules, atmosphere });

export async function writeManifest(store: Store, output: Output, cells: number): Promise<void> {
  await putManifest(store, output, {
    ...provenanceOf(output),
    createdAt: new Date().toISOString(),
    listedAt: output.run.listedAt,
    nearblueVersion: VERSION,
    objects: (await listZarr(store, output)).length,
    cells,
    ...(await runRecordOf(store, output)),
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
