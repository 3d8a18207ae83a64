import { tilesInRow } from '@nearblue/grid';
import { loadPlan, type Plan, type PlanRef, type Written } from '@nearblue/jobs';
import type { Store } from '@nearblue/store';
import { openTileWriter } from '@nearblue/zarr';
import { addUpTile, batchFolder, openStored, rowsWithData } from './stored-sums';
import { filledSlots, meanAndSd } from './sums';

/** The rows of tiles in which any of a period's batches has data. */
export async function periodRows(store: Store, ref: PlanRef): Promise<number[]> {
  const { recipe, batches } = await loadPlan(store, ref);
  return rowsWithData(await openStored(store, batches.map(batchFolder)), recipe);
}

/** Adds up a period's batches over one row of tiles, into the composite's Zarr chunks. */
export async function writeCompositeRow(
  store: Store,
  input: PlanRef & { tileRow: number },
): Promise<Written> {
  const { recipe, batches, outputs } = await loadPlan(store, input);
  const stored = await openStored(store, batches.map(batchFolder));
  const writer = openTileWriter(store, outputs[0], recipe.tiling);
  for (const tile of tilesInRow(recipe.tiling, input.tileRow)) {
    const sums = await addUpTile(store, stored, recipe, tile);
    if (!sums) continue;
    await writer.write('nobs', tile, new Int32Array(sums.nobs));
    await writer.write('nscenes', tile, new Int32Array(sums.nscenes));
    const slots = filledSlots(sums);
    for (const [v, name] of recipe.variables.entries()) {
      const { mean, sd } = meanAndSd(sums, v, slots);
      await writer.write(name, tile, mean);
      await writer.write(`${name}_sd`, tile, sd);
    }
  }
  return writer.written;
}

/** A function that gives one tile's means of some variables, for each batch that has data there. */
export async function batchMeans(
  store: Store,
  { recipe, batches }: Plan,
  names: readonly string[],
) {
  const stored = await openStored(store, batches.map(batchFolder));
  return async function* (tile: number): AsyncGenerator<Float32Array[]> {
    for (const batch of stored) {
      const sums = await addUpTile(store, [batch], recipe, tile);
      if (!sums) continue;
      const slots = filledSlots(sums);
      yield names.map((name) => meanAndSd(sums, recipe.variables.indexOf(name), slots).mean);
    }
  };
}
