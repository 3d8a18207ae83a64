// What the steps of a job over orbits leave for each other.
import { StalePlanError } from '@nearblue/core/errors';
import type { OrbitListing } from '@nearblue/download';
import type { DayRef, OrbitDay, OrbitJob, StandardMap, Verdict } from '@nearblue/jobs';
import {
  getOrbit,
  type OrbitFiles,
  type StoredBlock,
  type StoredOrbit,
} from '@nearblue/satellite/orbits';
import type { Day } from '@nearblue/core/periods';
import type { Moments } from '@nearblue/science/statistics';
import { getCached, missing, requireRecord, type Store } from '@nearblue/store';
import { openDataset, type Dataset } from '@nearblue/zarr';
import type { Grouped } from './group';

export interface PlannedOrbit {
  /** A hash of its files as the source lists them, and of how they are read. */
  key: string;
  files: OrbitFiles<OrbitListing>;
}

export interface OrbitPlan extends Omit<Grouped, 'orbits'> {
  job: OrbitJob;
  days: Day[];
  orbits: number;
}

/** What a planned orbit turned out to be. */
export interface OrbitReading {
  id: string;
  sha256s: string[];
}

/** A day's screened pixels, and what the standard maps say of them. */
export interface GatheredDay extends Pick<StoredOrbit, 'simulated' | 'real'> {
  day: Day;
  /** The ids of its orbits. */
  orbits: string[];
  blocks: StoredBlock[];
  daily?: StandardMap;
  /** The key of a sample of the pixels that have standard values, and the moments of all their spectra. */
  pairs?: { table: string; moments: Moments; simulated: boolean };
}

type PlanRef = Pick<DayRef, 'plan'>;

export const orbitPlanKey = ({ plan }: PlanRef) => `plans/${plan}/orbits.json`;
export const dayPlanKey = ({ plan, day }: DayRef) => `plans/${plan}/day-${day}.json`;
export const readingKey = ({ key }: PlannedOrbit) => `catalogues/orbits/${key}.json`;
/** Planning empties it, so that each run tries again what failed. */
export const failuresFolder = ({ plan }: PlanRef) => `plans/${plan}/failed`;
export const failureKey = (ref: PlanRef, { key }: PlannedOrbit) =>
  `${failuresFolder(ref)}/${key}.json`;

export const loadOrbitPlan = (store: Store, ref: PlanRef) =>
  requireRecord<OrbitPlan>(store, orbitPlanKey(ref));

export const plannedOn = async (store: Store, ref: DayRef) =>
  (await requireRecord<{ orbits: PlannedOrbit[] }>(store, dayPlanKey(ref))).orbits;

export const dayKey = (key: string, ending = 'json') => `spectra/days/${key}.${ending}`;

/** By the key of its collocation. */
export const loadDay = (store: Store, key: string) =>
  requireRecord<GatheredDay>(store, dayKey(key));

export async function loadPixels(
  store: Store,
  { day, orbits: ids }: OrbitDay,
): Promise<GatheredDay> {
  const orbits: StoredOrbit[] = [];
  for (const id of ids) {
    const orbit = await getOrbit(store, id);
    if (!orbit)
      throw new StalePlanError(`The pixels of the orbit ${id} were removed during the run`);
    orbits.push(orbit);
  }
  return {
    day,
    orbits: ids,
    blocks: orbits.flatMap(({ blocks }) => blocks.filter(({ days }) => days.includes(day))),
    simulated: orbits.some(({ simulated }) => simulated),
    real: orbits.some(({ real }) => real),
  };
}

export async function openMaps(store: Store, folder: string): Promise<Dataset> {
  const maps = await openDataset(store, folder);
  if (maps) return maps;
  throw missing(store, `${folder}/zarr.json`);
}

export async function readingOf(store: Store, planned: PlannedOrbit) {
  const reading = await getCached<OrbitReading>(store, readingKey(planned));
  const orbit = reading && (await getOrbit(store, reading.id));
  return orbit && { ...reading, orbit };
}

/** Each of a day's orbits, with what it gave or why it failed. One that has neither is yet to be read. */
export async function outcomesOn(store: Store, ref: DayRef) {
  const outcomes = [];
  for (const planned of await plannedOn(store, ref)) {
    const reading = await readingOf(store, planned);
    const failure = reading ? undefined : await getCached<Verdict>(store, failureKey(ref, planned));
    outcomes.push({ planned, reading, failure });
  }
  return outcomes;
}
