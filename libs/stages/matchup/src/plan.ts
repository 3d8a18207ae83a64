import { lanesFor, listPasses, type TaskContext } from '@nearblue/download';
import { InputError } from '@nearblue/core/errors';
import { READER_VERSION } from '@nearblue/satellite/granules';
import { loadFrame } from '@nearblue/insitu';
import { EARTHDATA, isRemote, type MatchupJob } from '@nearblue/jobs';
import { isBand } from '@nearblue/sensors';
import { keyOf, putRecord, type Store } from '@nearblue/store';
import { withinOutline } from './outline';
import { placesNear, screen, searchesFor } from './places';
import {
  BOXES,
  boxesKey,
  failuresFolder,
  hasBoxes,
  hashOf,
  matchupPlanKey,
  savePlaces,
  type MatchupPlan,
  type MatchupRef,
  type Visit,
} from './stored';

/** Raise it with any change to the boxes, so that stored ones are made again. */
const MATCHUP_VERSION = 1;
const MAX_VISITS = 50_000;

export interface MatchupWork extends MatchupRef {
  /** How many passes are still to be read. */
  pending: number;
  downloadLanes?: number;
}

export const wantedBy =
  ({ variables }: MatchupJob) =>
  (name: string) =>
    variables?.includes(name) ?? (isBand(name) || name === 'chlor_a' || name === 'Kd_490');

/** Finds the passes that can hold each station, and which of them the store has not read yet. */
export async function planMatchup(
  store: Store,
  job: MatchupJob,
  context: TaskContext,
): Promise<MatchupWork> {
  const { protocol, variables, settings } = job;
  const stations = await loadFrame(store, job.stations);
  const timed = screen(stations, job, false);
  const { passes, notes } = await listPasses(store, job, {
    ...context,
    searches: searchesFor(timed.places, protocol.maxHours),
    wanted: wantedBy(job),
  });
  const mapped = passes.at(0)?.level === 'l3m';
  const { places } = mapped ? screen(stations, job, true) : timed;
  if (mapped)
    notes.push(
      'The source has no Level-2 granule, so each station is matched to the maps of its day. Flags and the time limit do not apply.',
    );

  const coordinates = new Float64Array(
    places.flatMap(({ timeMs, lat, lon }) => [timeMs, lat, lon]),
  );
  const visits = passes.flatMap((pass): Visit[] => {
    const { from, to } = placesNear(pass, places, protocol.maxHours);
    if (!places.slice(from, to).some(withinOutline(pass))) return [];
    const files = pass.files.map((file) => (isRemote(file) ? file.id : file));
    const key = keyOf({
      version: [MATCHUP_VERSION, READER_VERSION],
      sensor: settings.sensor,
      files,
      protocol,
      variables,
      places: hashOf(coordinates.subarray(3 * from, 3 * to)),
    });
    return [{ ...pass, ...{ outline: undefined }, key, from, to }];
  });
  if (visits.length > MAX_VISITS)
    throw new InputError(
      `These stations need ${visits.length} granules, and the limit is ${MAX_VISITS}. Split them by date.`,
    );

  const stored = new Set(await store.list(BOXES));
  const pending: number[] = [];
  for (const [at, visit] of visits.entries()) {
    const isRead = stored.has(boxesKey(visit)) && (await hasBoxes(store, visit));
    if (!visit.problem && !isRead) pending.push(at);
  }
  const { earthdata, sensor, source, keepGranules: keep = false } = settings;
  const plan: MatchupPlan = {
    job,
    mapped,
    stocked: passes.length > 0 || source === EARTHDATA,
    places: await savePlaces(store, places),
    visits,
    pending,
    fetching: earthdata && {
      earthdata,
      sensor,
      keep,
      holder: keyOf({ ...job, settings: { sensor, source } }),
    },
    notes,
  };
  const ref = { plan: keyOf(plan) };
  await store.remove(failuresFolder(ref));
  await putRecord(store, matchupPlanKey(ref), plan);
  return { ...ref, pending: pending.length, downloadLanes: lanesFor(settings) };
}
