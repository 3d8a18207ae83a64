// Whether a cube is as it was written.
import type { DamagedError } from '@nearblue/core/errors';
import {
  asAbsent,
  damageAmong,
  damageIn,
  missing,
  updateBackedUp,
  type Checked,
  type Reads,
  type Store,
} from '@nearblue/store';
import { readVersions, versionsKey, zarrOf, type Cube, type Versions } from './cube';
import { wrongMetadata } from './publish';
import { requireBlock } from './reading';
import { blockCount } from './spec';

/** For each block of a version: all chunks by size, and by their bytes those that `reads` picks. */
export async function damageByBlock(
  store: Store,
  cube: Cube,
  reads: Reads,
): Promise<DamagedError[][]> {
  const zarr = zarrOf(cube.folder);
  const members = new Map((await store.survey(zarr)).map((member) => [member.key, member]));
  const found: DamagedError[][] = [];
  for (let block = 0; block < blockCount(cube.version); block++) {
    const lost = await damageIn(async () => {
      const { checksums, unfinished } = await requireBlock(store, cube, block);
      const own = Object.keys(checksums).flatMap((name) => members.get(`${zarr}/${name}`) ?? []);
      found[block] = unfinished
        ? []
        : await damageAmong(store, zarr, checksums, own, ({ key }) => reads(key));
    });
    if (lost) found[block] = [lost];
  }
  return found;
}

export async function checkCube(
  store: Store,
  folder: string,
  reads: Reads,
): Promise<Checked | undefined> {
  const versions = await readVersions(store, folder);
  if (!versions)
    return (await store.has(`${zarrOf(folder)}/zarr.json`))
      ? { damage: [missing(store, versionsKey(folder))] }
      : undefined;
  const damage = (await wrongMetadata(store, { folder, version: versions.current })).map(
    (one) => one.damage,
  );
  for (const version of [versions.current, versions.previous ?? []].flat())
    damage.push(...(await damageByBlock(store, { folder, version }, reads)).flat());
  return { damage };
}

/** Only the published version is built again. */
export async function dropDamagedPrevious(store: Store, folder: string): Promise<void> {
  const version = (await readVersions(store, folder).catch(asAbsent(store)))?.previous;
  if (!version || (await damageByBlock(store, { folder, version }, () => true)).flat().length === 0)
    return;
  await updateBackedUp<Versions>(store, versionsKey(folder), (now) =>
    now?.previous?.encoding === version.encoding ? { ...now, previous: undefined } : undefined,
  );
}
