import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '@nearblue/core/errors';
import type { Store } from './store';

/** The version of the store's layout and of every JSON record in it. */
export const FORMAT_VERSION = 1;

/** Records up to this many characters are indented, for people to read. */
const READABLE_UP_TO = 200_000;
const MAX_RACES = 100;

function encode(value: object): Uint8Array {
  const compact = JSON.stringify(value);
  const text = compact.length < READABLE_UP_TO ? JSON.stringify(value, null, 2) : compact;
  return Buffer.from(`${text}\n`);
}

const versioned = (record: object) => ({ formatVersion: FORMAT_VERSION, ...record });

export function putJson(store: Store, key: string, value: object): Promise<void> {
  return store.put(key, encode(value));
}

export function putRecord(store: Store, key: string, record: object): Promise<void> {
  return putJson(store, key, versioned(record));
}

/** One from a later format is refused, not misread. */
export function decodeRecord(store: Store, key: string, bytes: Uint8Array): object {
  let record: { formatVersion?: unknown };
  try {
    record = JSON.parse(Buffer.from(bytes).toString()) as typeof record;
  } catch {
    throw new InputError(
      `${store.locate(key)} is damaged: it is not JSON. Delete it and run again.`,
    );
  }
  if (record.formatVersion !== FORMAT_VERSION) {
    throw new InputError(
      `${store.locate(key)} has format version ${String(record.formatVersion)}, and this nearblue ` +
        `reads version ${FORMAT_VERSION}. Upgrade nearblue, or use another --store.`,
    );
  }
  delete record.formatVersion;
  return record;
}

/** A record that this program wrote. */
export async function getRecord<T extends object>(
  store: Store,
  key: string,
): Promise<T | undefined> {
  const bytes = await store.get(key);
  return bytes && (decodeRecord(store, key, bytes) as T);
}

/** A record that an earlier step of the same run wrote. */
export async function requireRecord<T extends object>(store: Store, key: string): Promise<T> {
  const record = await getRecord<T>(store, key);
  if (!record) throw new Error(`${store.locate(key)} has gone missing. Run the command again.`);
  return record;
}

/**
 * Changes a record that others may be changing too, by compare-and-swap. `change` gives nothing to
 * leave it alone. It may see its own result, when a write succeeded but the answer was lost.
 */
export async function updateRecord<T extends object>(
  store: Store,
  key: string,
  change: (current: T | undefined) => T | undefined,
): Promise<void> {
  for (let race = 1; race <= MAX_RACES; race++) {
    const current = await store.getTagged(key);
    const next = change(current && (decodeRecord(store, key, current.bytes) as T));
    if (!next || (await store.putIf(key, encode(versioned(next)), current?.tag))) return;
    await sleep(Math.random() * 10 * Math.min(race, 20));
  }
  throw new Error(
    `${store.locate(key)} could not be updated in ${MAX_RACES} tries. Check the store with "nearblue doctor".`,
  );
}
