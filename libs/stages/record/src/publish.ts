// A cube's `versions.json` says what is published, and its Zarr metadata follows.
import { InputError } from '@nearblue/core/errors';
import { catalogRecord } from '@nearblue/publish';
import {
  asAbsent,
  damaged,
  keyOf,
  missing,
  updateBackedUp,
  whileCleaning,
  type Store,
} from '@nearblue/store';
import { decompress } from '@nearblue/zarr';
import { metadataOf, readVersions, versionsKey, zarrOf, type Cube, type Versions } from './cube';

/** Two builds of zstd may pack the same coordinates otherwise. */
async function isSame(name: string, stored: Uint8Array, wanted: Uint8Array): Promise<boolean> {
  if (Buffer.compare(stored, wanted) === 0) return true;
  if (name.endsWith('.json')) return false;
  const [one, other] = await Promise.all(
    [stored, wanted].map((frame) => decompress(frame).catch(() => undefined)),
  );
  return one !== undefined && other !== undefined && Buffer.compare(one, other) === 0;
}

/** The files of the metadata that are not as a version has them, with the consolidated root last. */
export async function wrongMetadata(store: Store, { folder, version }: Cube) {
  const wrong = [];
  for (const [name, bytes] of await metadataOf(version)) {
    const key = `${zarrOf(folder)}/${name}`;
    const stored = await store.get(key);
    if (stored && (await isSame(name, stored, bytes))) continue;
    wrong.push({
      key,
      bytes,
      damage: stored
        ? damaged(store, key, 'it is not that of the published version')
        : missing(store, key),
    });
  }
  return wrong;
}

/** Makes the metadata that of the published version, even while another is being published. */
export async function syncMetadata(store: Store, folder: string): Promise<void> {
  for (let written = ''; ;) {
    const version = (await readVersions(store, folder))?.current;
    if (!version || keyOf(version) === written) return;
    for (const { key, bytes } of await wrongMetadata(store, { folder, version }))
      await store.putIf(key, bytes, (await store.getTagged(key))?.tag, { durable: true });
    const arrays = [
      'lat',
      'lon',
      'time',
      'time_bnds',
      'crs',
      ...version.variables.map(({ name }) => name),
    ];
    for (const name of await store.folders(zarrOf(folder)))
      if (!arrays.includes(name)) await store.remove(`${zarrOf(folder)}/${name}/zarr.json`);
    written = keyOf(version);
  }
}

/** Lists what a record's product has published in the store's STAC catalogue. */
export const catalogCube = (store: Store, folder: string) =>
  catalogRecord(
    store,
    folder,
    async () => (await readVersions(store, folder).catch(asAbsent(store)))?.current,
  );

/** Says whether the version is now the published one, which it is not after a later rollback. */
export async function publishCube(
  store: Store,
  { folder, version }: Cube,
  askedAt: string,
): Promise<boolean> {
  let published = true;
  await updateBackedUp<Versions>(store, versionsKey(folder), (before) => {
    if (before && keyOf(before.current) === keyOf(version)) return undefined;
    published = !(before?.rolledBack && before.publishedAt > askedAt);
    const { previous, replacedBy } =
      before?.current.encoding === version.encoding
        ? before
        : { previous: before?.current, replacedBy: askedAt };
    return published
      ? { current: version, previous, replacedBy, publishedAt: new Date().toISOString() }
      : undefined;
  });
  await syncMetadata(store, folder);
  await catalogCube(store, folder);
  return published;
}

/** Publishes the previous version again, once `check` has passed it. */
export async function rollBackCube(
  store: Store,
  folder: string,
  { check, at, dryRun }: { check: (cube: Cube) => Promise<void>; at: string; dryRun?: boolean },
) {
  const before = await readVersions(store, folder);
  if (!before?.previous)
    throw new InputError(
      `${store.locate(folder)} has had only one version, so there is none to go back to.`,
    );
  const [current, previous] = [before.previous, before.current];
  const move = async () => {
    await check({ folder, version: current });
    if (dryRun) return;
    await updateBackedUp<Versions>(store, versionsKey(folder), (now) => {
      if (now && keyOf(now.current) === keyOf(current)) return undefined;
      if (keyOf({ ...now }) === keyOf(before))
        return { current, previous, publishedAt: at, replacedBy: at, rolledBack: true };
      throw new Error(
        `${store.locate(folder)} has just been published anew, so nothing was done. Look at "nearblue status".`,
      );
    });
    await syncMetadata(store, folder);
    await catalogCube(store, folder);
  };
  await (dryRun ? move() : whileCleaning(store, move));
  return { current, previous };
}
