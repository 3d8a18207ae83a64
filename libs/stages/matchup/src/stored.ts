// What matchups keep in the store. Boxes are keyed by their granule, stations and protocol.
import { createHash } from 'node:crypto';
import type { Pass } from '@nearblue/download';
import { loadFrame, putFrame, numberColumn, numbersIn, type Frame } from '@nearblue/insitu';
import type { Fetching, MatchupJob } from '@nearblue/jobs';
import { getCached, keyOf, requireRecord, type Store } from '@nearblue/store';
import type { Place } from './outcome';

/** A pass, and the run of places that it is asked for. */
export interface Visit extends Omit<Pass, 'outline'> {
  key: string;
  from: number;
  to: number;
}

export interface MatchupPlan {
  job: MatchupJob;
  mapped: boolean;
  /** Whether the source has any granule that could serve, at any time. */
  stocked: boolean;
  /** The store's key for the places. */
  places: string;
  visits: Visit[];
  /** The visits that have no boxes in the store yet. */
  pending: number[];
  fetching?: Fetching;
  notes: string[];
}

export interface MatchupRef {
  plan: string;
}

export const BOXES = 'reports/matchups/boxes';
export const boxesKey = ({ key }: Visit) => `${BOXES}/${key}.json`;
export const hasBoxes = async (store: Store, visit: Visit) =>
  (await getCached(store, boxesKey(visit))) !== undefined;
/** Planning empties it, so that each run tries again what failed. */
export const failuresFolder = ({ plan }: MatchupRef) => `plans/${plan}/failed`;
export const failureKey = (ref: MatchupRef, { key }: Visit) => `${failuresFolder(ref)}/${key}.json`;
export const matchupPlanKey = ({ plan }: MatchupRef) => `plans/${plan}/matchup.json`;
export const loadMatchupPlan = (store: Store, ref: MatchupRef) =>
  requireRecord<MatchupPlan>(store, matchupPlanKey(ref));

export const hashOf = (bytes: NodeJS.ArrayBufferView) =>
  keyOf([createHash('sha256').update(bytes).digest('hex')]);

export const saveFrame = (store: Store, frame: Frame) =>
  putFrame(store, 'reports/matchups/tables', frame);

const PLACE_COLUMNS = ['row', 'timeMs', 'lat', 'lon'] as const;

export const savePlaces = (store: Store, places: readonly Place[]) =>
  saveFrame(
    store,
    PLACE_COLUMNS.map((name) =>
      numberColumn(
        name,
        Float64Array.from(places, (place) => place[name]),
      ),
    ),
  );

export async function loadPlaces(store: Store, key: string): Promise<Place[]> {
  const frame = await loadFrame(store, key);
  const [rows, times, lats, lons] = PLACE_COLUMNS.map((name) => numbersIn(frame, name));
  return Array.from(rows, (row, i) => ({ row, timeMs: times[i], lat: lats[i], lon: lons[i] }));
}
