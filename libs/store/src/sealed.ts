// A finished folder of files in other programs' formats, with a list of their checksums.
import type { DamagedError } from '@nearblue/core/errors';
import pMap from 'p-map';
import { getBackedUp, updateBackedUp } from './backups';
import {
  asAbsent,
  checkSize,
  checksumOf,
  damageIn,
  getChecked,
  sizeIn,
  type Checked,
  type Checksums,
  type Reads,
} from './checksums';
import type { Sized, Store } from './store';

const READS_AT_ONCE = 8;

export const CHECKSUMS_FILE = 'checksums.json';

/** The empty folder is the store's root. */
const within = (folder: string, name: string) => (folder ? `${folder}/${name}` : name);
const nameIn = (folder: string, key: string) => key.slice(within(folder, '').length);

/** The store, adding to `checksums` whatever is put below a folder, as it was in memory. */
export const recording = (store: Store, folder: string, checksums: Checksums): Store => ({
  ...store,
  put(key, bytes) {
    checksums[nameIn(folder, key)] = checksumOf(bytes);
    return store.put(key, bytes);
  },
});

/** Flushes a folder's files, and then lists them. */
export async function seal(store: Store, folder: string, checksums: Checksums): Promise<void> {
  const names = Object.keys(checksums).sort();
  await store.flush?.(names.map((name) => within(folder, name)));
  const files = Object.fromEntries(names.map((name) => [name, checksums[name]]));
  await updateBackedUp(store, within(folder, CHECKSUMS_FILE), () => ({ files }));
}

/** Writes a folder's files and seals it, unless it is sealed and sound. */
export async function putSealed(
  store: Store,
  folder: string,
  write: (store: Store) => Promise<unknown>,
): Promise<void> {
  const checked = await checkSealed(store, folder).catch(asAbsent(store));
  if (checked?.damage.length === 0) return;
  if (checked) store.onDamage?.(checked.damage[0]);
  const checksums: Checksums = {};
  await write(recording(store, folder, checksums));
  await seal(store, folder, checksums);
}

/** Nothing, where the folder is unfinished, or an earlier release's. */
export async function readChecksums(store: Store, folder: string): Promise<Checksums | undefined> {
  return (await getBackedUp<{ files: Checksums }>(store, within(folder, CHECKSUMS_FILE)))?.files;
}

/** The store, in which a folder holds just the listed files, and each is checked as it is read. */
export function checking(store: Store, folder: string, checksums: Checksums): Store {
  const below = (part: string) =>
    Object.keys(checksums)
      .map((name) => within(folder, name))
      .filter((key) => key.startsWith(`${part}/`));
  const sized = (key: string) => ({
    key,
    size: sizeIn(checksums[nameIn(folder, key)]),
    modifiedMs: NaN,
  });
  return {
    ...store,
    list: (part) => Promise.resolve(below(part).sort()),
    survey: (part) => Promise.resolve(below(part).sort().map(sized)),
    async get(key) {
      const name = nameIn(folder, key);
      return Object.hasOwn(checksums, name) ? getChecked(store, key, checksums[name]) : undefined;
    },
  };
}

/** Compares a folder's files with its list: all by size, and by their bytes those that `reads` picks. */
export async function damageAmong(
  store: Store,
  folder: string,
  checksums: Checksums,
  members: readonly Sized[],
  reads: (member: Sized) => boolean,
): Promise<DamagedError[]> {
  const present = new Map(members.map((member) => [member.key, member]));
  const check = async ([name, checksum]: [string, string]) => {
    const key = within(folder, name);
    const member = present.get(key);
    checkSize(store, key, checksum, member?.size);
    if (member && reads(member)) await getChecked(store, key, checksum);
  };
  const found = await pMap(Object.entries(checksums), (entry) => damageIn(() => check(entry)), {
    concurrency: READS_AT_ONCE,
  });
  return found.filter((damage) => damage !== undefined);
}

/** Nothing, where the folder is unfinished, or an earlier release's. */
export async function checkSealed(
  store: Store,
  folder: string,
  reads: Reads = () => true,
): Promise<Checked | undefined> {
  const checksums = await readChecksums(store, folder);
  return (
    checksums && {
      damage: await damageAmong(store, folder, checksums, await store.survey(folder), ({ key }) =>
        reads(key),
      ),
    }
  );
}
