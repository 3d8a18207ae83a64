import { DamagedError } from '@nearblue/core/errors';
import { getBackedUp, removeBackedUp, updateBackedUp } from './backups';
import { asAbsent } from './checksums';
import {
  claimFolder,
  isAfter,
  isLatest,
  isSuperseded,
  timesAfter,
  type Dated,
} from './publishing-order';
import type { Store } from './store';

/** Says which of the versions in a folder is published. */
export interface Pointer extends Dated {
  previous?: string;
  publishedAt: string;
  /** Set while a rollback is in force. */
  rolledBack?: boolean;
  /** Set where a rerun made it, with the settings of `previous`. */
  keepsSettings?: boolean;
}

/** A time that is left out is now. */
export interface Move extends Omit<Dated, 'key'> {
  /** The versions that it may replace. Left out, that is any. */
  replaces?: readonly string[];
  /** Set where it has the settings of the version that it replaces, so that it is no new request. */
  keepsSettings?: boolean;
  rolledBack?: boolean;
  /** Throws if the version must no longer be published. */
  check?: () => Promise<void>;
}

const pointerKey = (folder: string) => `${folder}/current.json`;

export async function readPointer(store: Store, folder: string): Promise<Pointer | undefined> {
  try {
    return await getBackedUp<Pointer>(store, pointerKey(folder));
  } catch (error) {
    if (!(error instanceof DamagedError)) throw error;
    const cure = `Every version is still there. Publish one again with "nearblue reprocess", or with "nearblue rollback ${store.locate(folder)} --to KEY".`;
    throw new DamagedError(error.key, error.finding, cure);
  }
}

/**
 * Publishes a finished version in one conditional write, so that `previous` is never wrong. Says
 * whether it is now the published one, which it is not where a later request has got there first.
 */
export async function movePointer(
  store: Store,
  folder: string,
  key: string,
  move: Move = {},
): Promise<boolean> {
  const now = new Date().toISOString();
  const { askedAt = now, plannedAt = now, replaces, keepsSettings, rolledBack, check } = move;
  const own = { key, askedAt, plannedAt };
  // Another rerun's version stands for the one that it replaced, and the later plan wins.
  const isOvertaken = (current?: Pointer) =>
    replaces !== undefined &&
    current !== undefined &&
    ![...replaces, key].includes(current.key) &&
    !(keepsSettings && current.keepsSettings && replaces.includes(current.previous ?? ''));
  if (isOvertaken(await readPointer(store, folder).catch(asAbsent(store)))) return false;
  const claim = await claimFolder(store, folder, own, keepsSettings);
  if (!claim) return false;

  let [before, after] = [] as (Pointer | undefined)[];
  await updateBackedUp<Pointer>(store, pointerKey(folder), async (current) => {
    before = after = current;
    if (isOvertaken(current) || isSuperseded(own, current)) return undefined;
    const times = timesAfter(current, claim);
    // A run with another version may be about to write, and a change makes it look again.
    if (current?.key === key)
      return isAfter(claim.changedAt, current.plannedAt) ? { ...current, ...times } : undefined;
    await check?.();
    const publishedAt = new Date().toISOString();
    return (after = {
      key,
      previous: current?.key,
      publishedAt,
      ...times,
      rolledBack,
      keepsSettings,
    });
  });
  // What `check` looks at may have changed just before the write.
  if (after?.key === key)
    await check?.().catch(async (error: unknown) => {
      // A later run that has found this version published has its own say.
      if (after !== before && (await isLatest(store, folder, claim)))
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
