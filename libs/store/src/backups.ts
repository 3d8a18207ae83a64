// Records that nothing could make again are written durably, and have a copy beside them.
import { DamagedError } from '@nearblue/core/errors';
import { damageIn, missing } from './checksums';
import { decodeRecord, encodeRecord, getCached, untilWritten } from './records';
import type { Store } from './store';

const DURABLY = { durable: true };

export const backupKey = (key: string) => key.replace(/\.json$/, '.backup.json');

/** `damage` is the record's own. Where there is a `record` too, it is the backup. */
async function readEither(
  store: Store,
  key: string,
  bytes: Uint8Array | undefined,
): Promise<{ record?: object; damage?: DamagedError }> {
  let damage: DamagedError | undefined;
  try {
    if (bytes) return { record: decodeRecord(store, key, bytes) };
  } catch (error) {
    if (!(error instanceof DamagedError)) throw error;
    damage = error;
  }
  if (!damage && !(await store.has(backupKey(key)))) return {};
  const record = await getCached<object>(store, backupKey(key));
  // Both may have been written for the first time since the record was looked for.
  if (!damage && (await store.has(key))) return readEither(store, key, await store.get(key));
  return { record, damage: damage ?? missing(store, key) };
}

/** The backup stands in for a record that is damaged or missing. */
export async function getBackedUp<T extends object>(
  store: Store,
  key: string,
): Promise<T | undefined> {
  const { record, damage } = await readEither(store, key, await store.get(key));
  if (damage && !record) throw damage;
  if (damage) store.onDamage?.(damage);
  return record as T | undefined;
}

/** The backup's tag is taken first, so that of two writers the slower cannot leave an older copy. */
function backUp(store: Store, key: string): Promise<void> {
  return untilWritten(store, backupKey(key), async () => {
    const backup = await store.getTagged(backupKey(key));
    const bytes = await store.get(key);
    if (!bytes || (backup && Buffer.compare(backup.bytes, bytes) === 0)) return true;
    if (await damageIn(() => decodeRecord(store, key, bytes))) return true;
    return store.putIf(backupKey(key), bytes, backup?.tag, DURABLY);
  });
}

/**
 * As `updateRecord`. It also mends either copy from the other, and where both are lost, `change`
 * sees nothing.
 */
export async function updateBackedUp<T extends object>(
  store: Store,
  key: string,
  change: (current: T | undefined) => T | undefined | Promise<T | undefined>,
): Promise<void> {
  await untilWritten(store, key, async () => {
    const stored = await store.getTagged(key);
    const { record, damage } = await readEither(store, key, stored?.bytes);
    if (damage) store.onDamage?.(damage);
    const next = (await change(record as T | undefined)) ?? (damage && record);
    return !next || store.putIf(key, encodeRecord(next), stored?.tag, DURABLY);
  });
  await backUp(store, key);
}

/** The backup goes first, or the record would count as lost. */
export async function removeBackedUp(store: Store, key: string): Promise<void> {
  await store.remove(backupKey(key));
  await store.remove(key);
}
