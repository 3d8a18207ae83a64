// One day: its orbits, the standard sensor's maps, and the pairs of the two.
import { findRadianceProduct, REFLECTANCE } from '@nearblue/products';
import { releaseOrbitFiles, withOrbitFiles } from '@nearblue/download';
import { putColumns } from '@nearblue/store/fields';
import {
  loadPlan,
  zarrFolder,
  type DayRef,
  type Fetching,
  type OrbitJob,
  type PeriodJob,
  type StandardMap,
  type Verdict,
} from '@nearblue/jobs';
import { pairDay } from '@nearblue/matchup';
import { filesIn } from '@nearblue/satellite/orbits';
import { eightDaysOf, overlaps, periodOfDays, type Period } from '@nearblue/core/periods';
import { getRecord, keyOf, putRecord, type Store } from '@nearblue/store';
import type { Caller } from '@nearblue/transfer';
import { openDataset, type Dataset } from '@nearblue/zarr';
import type { OrbitExtraction } from './extract';
import { failureKey, loadOrbitPlan, outcomesOn, plannedOn, type GatheredDay } from './stored';
import { requireFewFailures, requireSuitedModel } from './verdict';

/** Raise it with any change to collocation or sampling, so that days are paired again. */
const PAIRING_VERSION = 1;

export interface ExtractingOrbits {
  /** Runs `extractOrbit` in one of the worker's threads. */
  extractOrbit: (extraction: OrbitExtraction) => Promise<Verdict | undefined>;
}

/** The places among a day's orbits of those that are yet to be read. */
export async function unreadOrbits(store: Store, ref: DayRef): Promise<number[]> {
  return (await outcomesOn(store, ref)).flatMap(({ reading, failure }, i) =>
    (reading ?? failure) ? [] : i,
  );
}

function fetchingOf({ settings, period, heldOut }: OrbitJob): Fetching | undefined {
  const { sensor, radiances, bbox, keepGranules: keep = false } = settings;
  const { earthdata } = radiances;
  return earthdata && { earthdata, sensor, holder: keyOf({ sensor, period, heldOut, bbox }), keep };
}

/** Downloads and reads one orbit. */
export async function readOrbit(
  store: Store,
  input: DayRef & { orbit: number },
  { extractOrbit, say, signal }: Caller & ExtractingOrbits,
): Promise<void> {
  const [{ job }, orbits] = [await loadOrbitPlan(store, input), await plannedOn(store, input)];
  const planned = orbits[input.orbit];
  const fetcher = {
    fetching: fetchingOf(job),
    neighbours: orbits.flatMap(({ files }) => files.radiances),
    say,
    signal,
  };
  const failure = await withOrbitFiles(store, filesIn(planned.files), fetcher, (paths) =>
    extractOrbit({ job, planned, paths }),
  );
  if (failure) await putRecord(store, failureKey(input, planned), failure);
}

/** A period for which the standard sensor has nothing is no error. */
export const standardJob = ({ product, settings }: OrbitJob, period: Period): PeriodJob => ({
  settings: {
    ...settings,
    sensor: findRadianceProduct(product).standard,
    retrievePer: 'period',
    air: undefined,
    radiances: undefined,
  },
  period,
  subject: { products: [REFLECTANCE], optional: true },
  unpublished: true,
});

export async function standardMapOf(store: Store, plan?: string): Promise<StandardMap | undefined> {
  if (!plan) return undefined;
  const {
    outputs: [output],
    simulated,
  } = await loadPlan(store, { plan });
  return { key: output.key, folder: zarrFolder(output), simulated };
}

export async function openMaps(store: Store, folder: string): Promise<Dataset> {
  const maps = await openDataset(store, folder);
  if (maps) return maps;
  throw new Error(`${store.locate(folder)} has gone missing. Run the command again.`);
}

async function orbitsSeeing(store: Store, ref: DayRef) {
  return (await outcomesOn(store, ref)).flatMap(({ planned, reading }) => {
    const blocks = reading?.orbit.blocks.filter(({ days }) => days.includes(ref.day)) ?? [];
    const file = planned.files.radiances[0].file.path;
    return reading && blocks.length > 0 ? { ...reading.orbit, blocks, file } : [];
  });
}

/** Lets go of a day's irradiance, checks its orbits, and gives the composites that its pixels need: the day's, then its 8 days'. */
export async function standardsFor(store: Store, ref: DayRef): Promise<PeriodJob[]> {
  const { job, days } = await loadOrbitPlan(store, ref);
  const outcomes = await outcomesOn(store, ref);
  const suns = new Map(
    outcomes.flatMap(
      ({
        planned: {
          files: { sun },
        },
      }) => (sun ? [[sun.file.path, sun]] : []),
    ),
  );
  await releaseOrbitFiles(
    store,
    [...suns.values()],
    fetchingOf(job),
    outcomes.map(({ failure }) => failure),
  );
  const hopeless = ref.day === days[0] && outcomes.every(({ failure }) => failure);
  await requireFewFailures(store, ref, hopeless ? outcomes.length : 0);
  const orbits = await orbitsSeeing(store, ref);
  for (const { real, file } of orbits) if (real) requireSuitedModel(job, file);
  if (orbits.length === 0) return [];
  const [own, eight] = [{ first: ref.day, last: ref.day }, eightDaysOf(ref.day)];
  const isHeld = (range: typeof own) => job.heldOut?.ranges.some((held) => overlaps(held, range));
  // Nothing that is fitted may come from a held-out day.
  const ranges = isHeld(eight) && !isHeld(own) ? [own] : [own, eight];
  return ranges.map((range) => standardJob(job, periodOfDays(range)));
}

/** `standards` are the plans of those composites, where they could be made. Gives the key of the day's record. */
export async function collocateDay(
  store: Store,
  input: DayRef & { standards: (string | undefined)[] },
): Promise<string> {
  const [{ job }, orbits] = [await loadOrbitPlan(store, input), await orbitsSeeing(store, input)];
  const [daily, eightDay] = await Promise.all(
    [0, 1].map((i) => standardMapOf(store, input.standards.at(i))),
  );
  const day: GatheredDay = {
    day: input.day,
    orbits: orbits.map(({ id }) => id),
    blocks: orbits.flatMap(({ blocks }) => blocks),
    simulated: orbits.some(({ simulated }) => simulated),
    real: orbits.some(({ real }) => real),
    daily,
  };
  const stem = `spectra/days/${keyOf([PAIRING_VERSION, day.day, day.orbits, daily, eightDay])}`;
  const [key, table] = [`${stem}.json`, `${stem}.fields`];
  const stored = await getRecord<GatheredDay>(store, key);
  if (stored && (!stored.pairs || (await store.has(table)))) return key;

  const { moments, sample } = await pairDay(store, {
    day: day.day,
    blocks: day.blocks,
    variables: findRadianceProduct(job.product).targets.map(({ name }) => name),
    daily: daily && (await openMaps(store, daily.folder)),
    eightDay: eightDay && (await openMaps(store, eightDay.folder)),
  });
  if (sample) await putColumns(store, table, sample);
  const simulated = [day, daily, eightDay].some((one) => one?.simulated);
  await putRecord(store, key, { ...day, pairs: moments && { table, moments, simulated } });
  return key;
}
