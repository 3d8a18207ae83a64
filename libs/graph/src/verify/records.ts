// The checks of JSON records.
import { posix } from 'node:path';
import { manifestKey } from '@nearblue/publish';
import {
  backupKey,
  damaged,
  decodeRecord,
  getBackedUp,
  hasChecksum,
  missing,
  updateBackedUp,
  updateRecord,
  type Checked,
  type Pointer,
  type Store,
} from '@nearblue/store';

export async function checkRecord(store: Store, key: string): Promise<Checked> {
  const bytes = await store.get(key);
  if (bytes) decodeRecord(store, key, bytes);
  const adopt = () => updateRecord(store, key, (record) => record);
  return { damage: [], adopt: bytes && !hasChecksum(bytes) ? adopt : undefined };
}

/** `renewed` gives a record of an earlier release as it would be written now. */
export async function checkBackedUp<T extends object>(
  store: Store,
  key: string,
  renewed = (record: T) => record,
): Promise<Checked> {
  const [bytes, backup] = [await store.get(key), await store.get(backupKey(key))];
  if (!bytes) return { damage: backup ? [missing(store, key)] : [] };
  decodeRecord(store, key, bytes);
  if (!hasChecksum(bytes))
    return {
      damage: [],
      adopt: () => updateBackedUp<T>(store, key, (record) => record && renewed(record)),
    };
  if (!backup) return { damage: [missing(store, backupKey(key))] };
  const isCopy = Buffer.compare(bytes, backup) === 0;
  return { damage: isCopy ? [] : [damaged(store, backupKey(key), 'it is no copy of its record')] };
}

/** Mends either copy from the other, if it can. */
export const restore = (store: Store, key: string) => updateBackedUp(store, key, () => undefined);

/** A product's pointer must also lead to a version. */
export async function checkPointer(store: Store, key: string): Promise<Checked> {
  const checked = await checkBackedUp(store, key);
  const pointer = await getBackedUp<Pointer>(store, key);
  const manifest = pointer && manifestKey({ folder: posix.dirname(key), key: pointer.key });
  if (manifest && !(await store.has(manifest)) && !(await store.has(backupKey(manifest))))
    checked.damage.push(missing(store, manifest));
  return checked;
}
