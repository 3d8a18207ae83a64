// JSON records. Each holds its own checksum, of its compact form, so that layout does not count.
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '@nearblue/core/errors';
import { asAbsent, CHECKSUM, checksumOf, damaged, missing } from './checksums';
import type { Store } from './store';

/** The version of the store's layout and of every JSON record in it. */
export const FORMAT_VERSION = 1;

/** Records up to this many characters are indented, for people to read. */
const READABLE_UP_TO = 200_000;
const MAX_RACES = 100;

function encode(value: object, compact = JSON.stringify(value)): Uint8Array {
  const text = compact.length < READABLE_UP_TO ? JSON.stringify(value, null, 2) : compact;
  return Buffer.from(`${text}\n`);
}

const compactOf = (record: object) => JSON.stringify({ formatVersion: FORMAT_VERSION, ...record });

export const recordChecksum = (record: object) => checksumOf(Buffer.from(compactOf(record)));

export function encodeRecord(record: object): Uint8Array {
  const compact = compactOf(record);
  const checksum = checksumOf(Buffer.from(compact));
  return encode(
    { formatVersion: FORMAT_VERSION, ...record, checksum },
    `${compact.slice(0, -1)},"checksum":"${checksum}"}`,
  );
}

/** For other programs' formats, which have no room for a checksum. */
export const putJson = (store: Store, key: string, value: object) => store.put(key, encode(value));

export const putRecord = (store: Store, key: string, record: object) =>
  store.put(key, encodeRecord(record));

function parse(bytes: Uint8Array): Record<string, unknown> | undefined {
  try {
    return { ...(JSON.parse(Buffer.from(bytes).toString()) as object) };
  } catch {
    return undefined;
  }
}

/** Those of earlier releases have none. */
export const hasChecksum = (bytes: Uint8Array) => parse(bytes)?.checksum !== undefined;

/** One from a later format is refused, not misread. `field` holds the checksum of all the others. */
export function decodeRecord(
  store: Store,
  key: string,
  bytes: Uint8Array,
  field = 'checksum',
): object {
  const parsed = parse(bytes);
  if (!parsed) throw damaged(store, key, bytes.length > 0 ? 'it is not JSON' : 'it is empty');
  const { [field]: checksum, ...sealed } = parsed;
  const isSound =
    checksum === undefined
      ? // With the checksum's own name damaged, a record would pass for an earlier release's.
        !CHECKSUM.test(String(Object.values(sealed).at(-1)))
      : checksum === checksumOf(Buffer.from(JSON.stringify(sealed)));
  if (!isSound) throw damaged(store, key, 'its checksum does not match');
  const { formatVersion, ...record } = sealed;
  if (typeof formatVersion !== 'number') throw damaged(store, key, 'it has no format version');
  if (formatVersion !== FORMAT_VERSION) {
    throw new InputError(
      `${store.locate(key)} has format version ${formatVersion}, and this nearblue ` +
        `reads version ${FORMAT_VERSION}. Upgrade nearblue, or use another --store.`,
    );
  }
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

/** A record that only saves work, and so counts as absent if it is damaged. */
export const getCached = <T extends object>(store: Store, key: string) =>
  getRecord<T>(store, key).catch(asAbsent(store));

/** A record that an earlier step of the same run wrote. */
export async function requireRecord<T extends object>(store: Store, key: string): Promise<T> {
  const record = await getRecord<T>(store, key);
  if (!record) throw missing(store, key);
  return record;
}

/** Repeats a conditional write until it says that it is done. */
export async function untilWritten(
  store: Store,
  key: string,
  attempt: () => Promise<boolean>,
): Promise<void> {
  for (let race = 1; race <= MAX_RACES; race++) {
    if (await attempt()) return;
    await sleep(Math.random() * 10 * Math.min(race, 20));
  }
  throw new Error(
    `${store.locate(key)} could not be updated in ${MAX_RACES} tries. Check the store with "nearblue doctor".`,
  );
}

/**
 * Changes working state that others may be changing too, by compare-and-swap. `change` gives nothing
 * to leave it alone. It may see its own result, when a write succeeded but the answer was lost, and
 * it sees nothing where the record is damaged.
 */
export function updateRecord<T extends object>(
  store: Store,
  key: string,
  change: (current: T | undefined) => T | undefined,
): Promise<void> {
  return untilWritten(store, key, async () => {
    const stored = await store.getTagged(key);
    const current = await Promise.resolve(stored)
      .then((one) => one && (decodeRecord(store, key, one.bytes) as T))
      .catch(asAbsent(store));
    const next = change(current);
    return !next || store.putIf(key, encodeRecord(next), stored?.tag);
  });
}
