import { DamagedError } from '@nearblue/core/errors';
import { getBackedUp, removeBackedUp, updateBackedUp } from './backups';
import { asAbsent } from './checksums';
import { keyOf } from './keys';
import { getCached, updateRecord } from './records';
import type { Store } from './store';

/** Says which of the versions in a folder is published. */
export interface Pointer {
  key: string;
  previous?: string;
  publishedAt: string;
  /** When the plan that moved it looked at its sources. Earlier releases did not say. */
  plannedAt?: string;
  /** Set while a rollback is in force. */
  rolledBack?: boolean;
}

export interface Move {
  /** When the version was planned. Left out, that is now. */
  plannedAt?: string;
  /** The version that it was made from, which it may replace, and no other. */
  replaces?: string;
  rolledBack?: boolean;
  /** Throws if the version must no longer be published. */
  check?: () => Promise<void>;
}

export const pointerKey = (folder: string) => `${folder}/current.json`;

export async function readPointer(store: Store, folder: string): Promise<Pointer | undefined> {
  try {
    return await getBackedUp<Pointer>(store, pointerKey(folder));
  } catch (error) {
    if (!(error instanceof DamagedError)) throw error;
    const cure = `Every version is still there. Publish one again with "nearblue reprocess", or with "nearblue rollback ${store.locate(folder)} --to KEY".`;
    throw new DamagedError(error.key, error.finding, cure);
  }
}

/** A time that has not come is from a wrong clock, and must not hold back every run until then. */
const isAfter = (time: string | undefined, plannedAt: string) =>
  time !== undefined && time > plannedAt && time <= new Date().toISOString();

const turnKey = (folder: string) => `gates/publishing/${keyOf([folder])}.json`;

/** The time of the latest plan that has published in a folder, or found its version there. */
export const lastPlannedAt = async (store: Store, folder: string) =>
  (await getCached<{ plannedAt: string }>(store, turnKey(folder)))?.plannedAt;

/**
 * A run that finds its version published leaves the pointer as it is, but must still keep older
 * plans out. So the latest plan to reach each folder is noted apart. Gives the one before this.
 */
async function takeTurn(store: Store, folder: string, own: { key: string; plannedAt: string }) {
  let before: typeof own | undefined;
  await updateRecord<typeof own>(store, turnKey(folder), (latest) => {
    before = latest;
    return isAfter(latest?.plannedAt, own.plannedAt) ? undefined : own;
  });
  return before;
}

/**
 * Publishes a finished version in one conditional write, so that `previous` is never wrong. Says
 * whether it is now the published one, which it is not where a later plan has got there first.
 */
export async function movePointer(
  store: Store,
  folder: string,
  key: string,
  { plannedAt = new Date().toISOString(), replaces, rolledBack, check }: Move = {},
): Promise<boolean> {
  const isOvertaken = (current?: Pointer) =>
    replaces !== undefined && current !== undefined && ![replaces, key].includes(current.key);
  if (isOvertaken(await readPointer(store, folder).catch(asAbsent(store)))) return false;
  const latest = await takeTurn(store, folder, { key, plannedAt });
  if (isAfter(latest?.plannedAt, plannedAt)) return latest?.key === key;

  let [before, after] = [] as (Pointer | undefined)[];
  await updateBackedUp<Pointer>(store, pointerKey(folder), async (current) => {
    before = after = current;
    if (isOvertaken(current) || isAfter(current?.plannedAt, plannedAt)) return undefined;
    // A run with another version may be about to write, and a change makes it look again.
    if (current?.key === key)
      return latest && latest.key !== key ? { ...current, plannedAt } : undefined;
    await check?.();
    const publishedAt = new Date().toISOString();
    return (after = { key, previous: current?.key, publishedAt, plannedAt, rolledBack });
  });
  // What `check` looks at may have changed just before the write.
  if (after !== before)
    await check?.().catch(async (error: unknown) => {
      await moveBack(store, folder, key, before);
      throw error;
    });
  return after?.key === key;
}

async function moveBack(store: Store, folder: string, key: string, before?: Pointer) {
  if (before)
    await updateBackedUp<Pointer>(store, pointerKey(folder), (current) =>
      current?.key === key ? before : undefined,
    );
  else if ((await readPointer(store, folder))?.key === key)
    await removeBackedUp(store, pointerKey(folder));
}
