import { releaseScene } from '@nearblue/download';
import { openMapped } from '@nearblue/granules';
import { linkGrids, tileSize, tilesInRow } from '@nearblue/grid';
import { loadBatch, type Batch, type BatchRef } from '@nearblue/jobs';
import { withNetcdf, type NetcdfFile } from '@nearblue/netcdf';
import type { Store } from '@nearblue/store';
import { addMapped, type MappedScene } from './add-mapped';
import { scenesToBin } from './scenes';
import { Damage, openMappedScene, requirePath } from './source-files';
import {
  addUpTile,
  batchFolder,
  openStored,
  putIndex,
  putPiece,
  removeStored,
  rowsWithData,
  sceneFolder,
} from './stored-sums';
import { emptySums, packSums, type Sums } from './sums';

const sceneFolders = (batch: Batch) =>
  scenesToBin(batch).map((scene) => sceneFolder(batch.recipe, scene));

/** The rows of tiles that a batch's scenes reach. */
export async function batchRows(store: Store, ref: BatchRef): Promise<number[]> {
  const batch = await loadBatch(store, ref);
  const { level, tiling } = batch.recipe;
  if (level !== 'l3m')
    return rowsWithData(await openStored(store, sceneFolders(batch)), batch.recipe);
  const rows = new Set<number>();
  for (const scene of batch.scenes) {
    const { lat, lon } = await withNetcdf(await requirePath(store, scene.files[0]), openMapped);
    for (const { target } of linkGrids(lat, lon, tiling.grid).rows.links)
      rows.add(Math.floor(target / tiling.tileHeight));
  }
  return [...rows].sort((a, b) => a - b);
}

async function tileAdder(
  store: Store,
  batch: Batch,
  opened: NetcdfFile[],
  damage: Damage,
): Promise<(tile: number) => Promise<Sums | undefined> | Sums | undefined> {
  const { recipe } = batch;
  if (recipe.level !== 'l3m') {
    const stored = await openStored(store, sceneFolders(batch));
    return (tile) => addUpTile(store, stored, recipe, tile);
  }
  const scenes: MappedScene[] = [];
  for (const scene of batch.scenes)
    scenes.push(await openMappedScene(store, scene, recipe, opened, damage));
  return (tile) => {
    let sums: Sums | undefined;
    const onFirstPixel = () =>
      (sums ??= emptySums(tileSize(recipe.tiling), recipe.variables.length));
    for (const scene of scenes) addMapped(onFirstPixel, scene, recipe.tiling, tile);
    return sums;
  };
}

/** Adds up a batch's scenes over one row of tiles, a tile at a time, and says which tiles hold data. */
export async function sumBatchRow(
  store: Store,
  input: BatchRef & { tileRow: number },
): Promise<{ tiles: number[]; damaged: boolean }> {
  const batch = await loadBatch(store, input);
  const opened: NetcdfFile[] = [];
  const damage = new Damage();
  const tiles: number[] = [];
  try {
    const addUp = await tileAdder(store, batch, opened, damage);
    for (const tile of tilesInRow(batch.recipe.tiling, input.tileRow)) {
      const sums = await addUp(tile);
      const packed = sums && packSums(sums);
      if (damage.any || !packed || packed.cells.length === 0) continue;
      await putPiece(store, batchFolder(batch), [tile, 0], packed);
      tiles.push(tile);
    }
  } finally {
    for (const file of opened) file.close();
  }
  return { tiles, damaged: await damage.record(store, batch) };
}

/** Marks a batch as done, and drops what it was made from: its scenes' sums, or its mapped downloads. */
export async function finishBatch(
  store: Store,
  input: BatchRef & { tiles: number[] },
): Promise<void> {
  const batch = await loadBatch(store, input);
  await putIndex(store, {
    folder: batchFolder(batch),
    pieces: input.tiles.map((tile) => [tile, 0]),
  });
  for (const folder of sceneFolders(batch)) await removeStored(store, folder);
  if (batch.recipe.level === 'l3m')
    for (const scene of batch.scenes) await releaseScene(store, batch, scene);
}
