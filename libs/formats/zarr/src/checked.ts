// A version's files as they were written. A lost chunk would otherwise read as empty sea.
import { posix } from 'node:path';
import { DamagedError } from '@nearblue/core/errors';
import { MANIFEST_FILE, ZARR_FOLDER } from '@nearblue/jobs';
import { checking, getBackedUp, readChecksums, type Store } from '@nearblue/store';

/** What file browsers and GDAL leave in a folder that they open is no part of it. */
export const isOwnFile = (key: string) => !/\/\.|(Thumbs\.db|desktop\.ini|\.aux\.xml)$/.test(key);

/** Earlier releases kept no checksums, but counted the objects of the Zarr store. */
export function checkCount(store: Store, zarr: string, found: number, objects: number): void {
  if (found < objects)
    throw new DamagedError(
      `${zarr}/zarr.json`,
      `${store.locate(zarr)} has ${found} of its manifest's ${objects} files`,
    );
}

/**
 * The store, checking each file of a Zarr store as it is read. One that was copied out of its
 * version's folder has only zstd's checksums.
 */
export async function checkedZarr(store: Store, zarr: string): Promise<Store> {
  if (posix.basename(zarr) !== ZARR_FOLDER) return store;
  const version = zarr.slice(0, -ZARR_FOLDER.length - 1);
  const checksums = await readChecksums(store, version);
  if (checksums) return checking(store, version, checksums);
  const key = posix.join(version, MANIFEST_FILE);
  const manifest = await getBackedUp<{ objects: number }>(store, key);
  if (manifest)
    checkCount(store, zarr, (await store.list(zarr)).filter(isOwnFile).length, manifest.objects);
  return store;
}
