// Reads one day's orbits.
import { releaseOrbitFiles, withOrbitFiles } from '@nearblue/download';
import type { DayRef, Fetching, OrbitJob, Verdict } from '@nearblue/jobs';
import { filesIn } from '@nearblue/satellite/orbits';
import { keyOf, putRecord, type Store } from '@nearblue/store';
import type { Caller } from '@nearblue/transfer';
import type { OrbitExtraction } from './extract';
import { failureKey, loadOrbitPlan, outcomesOn, plannedOn } from './stored';
import { requireFewFailures, requireSuitedModel } from './verdict';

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

/** Lets go of a day's solar irradiance files, checks its orbits, and gives those that have pixels on it. */
export async function checkOrbits(store: Store, ref: DayRef) {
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
  const orbits = outcomes.flatMap(({ planned, reading }) =>
    reading?.orbit.blocks.some(({ days }) => days.includes(ref.day))
      ? { ...reading.orbit, file: planned.files.radiances[0].file.path }
      : [],
  );
  for (const { real, file } of orbits) if (real) requireSuitedModel(job, file);
  return orbits;
}
