// Two ways to add up a batch of mapped scenes, which give the same sums.
import { closeSync, fstatSync, openSync } from 'node:fs';
import { tileSize } from '@nearblue/grid';
import type { Batch } from '@nearblue/jobs';
import { borrowWorkspace, returnWorkspace } from '@nearblue/kernels';
import type { NetcdfFile, RawFile } from '@nearblue/netcdf';
import type { Store } from '@nearblue/store';
import { addMapped, type MappedScene } from './add-mapped';
import { findSameGrid, type SameGridScene } from './same-grid';
import { samplesOf, startTile } from './samples';
import { openMappedScene, type Damage } from './source-files';
import { sumSamples } from './sum-samples';
import { emptySums, packSums, type PackedSums, type Sums } from './sums';

export interface TileAdder {
  /** The sums last until the next call. */
  addUp(tile: number): Promise<PackedSums | undefined> | PackedSums | undefined;
  close?(): void;
}

function withRawFiles<T>(paths: readonly string[], use: (files: RawFile[]) => T): T {
  const descriptors: number[] = [];
  try {
    for (const path of paths) descriptors.push(openSync(path, 'r'));
    return use(descriptors.map((descriptor) => ({ descriptor, size: fstatSync(descriptor).size })));
  } finally {
    for (const descriptor of descriptors) closeSync(descriptor);
  }
}

/** The quick way. Nothing, unless every scene suits it. */
export async function sameGridAdder(
  store: Store,
  { scenes, recipe }: Batch,
): Promise<TileAdder | undefined> {
  const found: (SameGridScene & { paths: string[] })[] = [];
  for (const scene of scenes) {
    const same = await findSameGrid(store, scene, recipe);
    if (!same) return undefined;
    found.push(same);
  }
  const [space, { tiling }] = [borrowWorkspace(), recipe];
  return {
    close: () => returnWorkspace(space),
    addUp(tile) {
      const scratch = startTile(space, found, tiling);
      const samples = found.flatMap((scene) =>
        withRawFiles(scene.paths, (files) => [
          ...samplesOf(space, scratch, { ...scene, files }, tiling, tile),
        ]),
      );
      return sumSamples(space, samples, tileSize(tiling));
    },
  };
}

/** After damage it gives no sums, and reads on to find more. */
export async function anyGridAdder(
  store: Store,
  { scenes, recipe }: Batch,
  damage: Damage,
): Promise<TileAdder> {
  const opened: NetcdfFile[] = [];
  const close = () => opened.forEach((file) => file.close());
  const mapped: MappedScene[] = [];
  try {
    for (const scene of scenes)
      mapped.push(await openMappedScene(store, scene, recipe, opened, damage));
  } catch (error) {
    close();
    throw error;
  }
  return {
    close,
    addUp(tile) {
      let sums: Sums | undefined;
      const onFirstPixel = () =>
        (sums ??= emptySums(tileSize(recipe.tiling), recipe.variables.length));
      for (const scene of mapped) addMapped(onFirstPixel, scene, recipe.tiling, tile);
      return sums && !damage.any ? packSums(sums) : undefined;
    },
  };
}
