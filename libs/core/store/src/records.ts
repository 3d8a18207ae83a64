import { createHash } from 'node:crypto';
import { InputError } from '@nearblue/errors';
import type { Store } from './store';

/** The version of the store's layout and of every JSON record in it. */
export const FORMAT_VERSION = 1;

/** Records up to this many characters are indented, for people to read. */
const READABLE_UP_TO = 200_000;

export async function putJson(store: Store, key: string, value: object): Promise<void> {
  const compact = JSON.stringify(value);
  const text = compact.length < READABLE_UP_TO ? JSON.stringify(value, null, 2) : compact;
  await store.put(key, Buffer.from(`${text}\n`));
}

export function putRecord(store: Store, key: string, record: object): Promise<void> {
  return putJson(store, key, { formatVersion: FORMAT_VERSION, ...record });
}

/** A record that this program wrote. One from a later format is refused, not misread. */
export async function getRecord<T extends object>(
  store: Store,
  key: string,
): Promise<T | undefined> {
  const bytes = await store.get(key);
  if (!bytes) return undefined;
  let record: T & { formatVersion?: unknown };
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

/** A record that an earlier step of the same run wrote. */
export async function requireRecord<T extends object>(store: Store, key: string): Promise<T> {
  const record = await getRecord<T>(store, key);
  if (!record) throw new Error(`${store.locate(key)} has gone missing. Run the command again.`);
  return record;
}

function sortedKeys(_name: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** The name of a stored thing: a hash of all that made it. */
export function keyOf(recipe: object): string {
  return createHash('sha256').update(JSON.stringify(recipe, sortedKeys)).digest('hex').slice(0, 20);
}
