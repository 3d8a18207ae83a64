// Which of two runs may publish in a folder. The later request wins, but not with an older plan.
import { StalePlanError } from '@nearblue/core/errors';
import { keyOf } from './keys';
import { getCached, updateRecord } from './records';
import type { Store } from './store';

/** A version, and how recent the run behind it is. Earlier releases gave no times. */
export interface Dated {
  key: string;
  /** When its settings were chosen. */
  askedAt?: string;
  /** When its plan looked at its sources. */
  plannedAt?: string;
}

/** The latest run to reach a folder. */
interface Latest extends Dated {
  /** The time of the plan that brought this key in place of another. */
  changedAt?: string;
}

/** A time that has not come is from a wrong clock, and must not hold back every run until then. */
export const isAfter = (time: string | undefined, other = '') =>
  time !== undefined && time > other && time <= new Date().toISOString();

/** Whether a later request has been there first. It throws if only the plan is out of date. */
export function isSuperseded(own: Dated, by: Dated | undefined): boolean {
  if (!by || by.key === own.key) return false;
  if (isAfter(by.askedAt, own.askedAt)) return true;
  if (isAfter(by.plannedAt, own.plannedAt))
    throw new StalePlanError('Other runs keep publishing this period');
  return false;
}

const later = (a?: string, b?: string) => (isAfter(a, b) ? a : b);

/** The times that a folder has once `own` follows `before`. */
export const timesAfter = (before: Dated | undefined, own: Dated, keepsSettings = false) => ({
  askedAt: keepsSettings ? before?.askedAt : later(before?.askedAt, own.askedAt),
  plannedAt: later(before?.plannedAt, own.plannedAt),
});

const latestKey = (folder: string) => `gates/publishing/${keyOf([folder])}.json`;

/** The time of the latest plan that has published in a folder, or found its version there. */
export const lastPlannedAt = async (store: Store, folder: string) =>
  (await getCached<Latest>(store, latestKey(folder)))?.plannedAt;

/**
 * A run that finds its version published leaves the pointer as it is, but must still keep older
 * runs out. So the latest to reach each folder is noted apart. Gives the note, unless it is superseded.
 */
export async function claimFolder(
  store: Store,
  folder: string,
  own: Dated,
  keepsSettings?: boolean,
) {
  let claim: Latest | undefined;
  await updateRecord<Latest>(store, latestKey(folder), (latest) => {
    const changedAt = latest?.key === own.key ? latest.changedAt : latest && own.plannedAt;
    return (claim = isSuperseded(own, latest)
      ? undefined
      : { key: own.key, ...timesAfter(latest, own, keepsSettings), changedAt });
  });
  return claim;
}

export const isLatest = async (store: Store, folder: string, claim: Dated) =>
  keyOf({ ...(await getCached(store, latestKey(folder))) }) === keyOf(claim);
