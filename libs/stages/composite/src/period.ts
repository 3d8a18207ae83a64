import { retrieveProducts } from '@nearblue/products';
import { tilesAcross, tilesInRow, tileSize, tileWindow, type Tiling } from '@nearblue/core/grid';
import { Scratch } from '@nearblue/science/kernels';
import type { GranulesUsed, Nodes, Part, Written } from '@nearblue/jobs';
import type { DayRange } from '@nearblue/core/periods';
import { bandWavelengthNm, retrievalBands } from '@nearblue/sensors';
import type { Store } from '@nearblue/store';
import { openTileWriter } from '@nearblue/zarr';
import { batchFolder, openStored, rowsWithData, storedTileAdder } from './stored-sums';
import { filledSlots, meanAndSd } from './sums';

/** The rows of tiles in which any of a composite's batches has data. */
export async function compositeParts(
  store: Store,
  { granules }: Nodes['composite'],
): Promise<Part[]> {
  const stored = await openStored(store, granules.batches.map(batchFolder));
  return rowsWithData(stored, granules.recipe).map((tileRow) => ({ tileRow }));
}

/** Adds up a period's batches over one row of tiles, into the composite's Zarr chunks. */
export async function writeCompositePart(
  store: Store,
  output: Nodes['composite'],
  { tileRow }: Part,
): Promise<Written> {
  const {
    sensor,
    product,
    options,
    derived,
    granules: { recipe, batches },
  } = output;
  const stored = await openStored(store, batches.map(batchFolder));
  const writer = openTileWriter(store, output);
  const bands = retrievalBands(sensor, recipe.variables);
  const addUpTile = storedTileAdder(store, recipe);
  const [kept, passing] = [new Scratch(), new Scratch()];
  for (const tile of tilesInRow(recipe.tiling, tileRow)) {
    const sums = await addUpTile(stored, tile);
    if (!sums) continue;
    await writer.write('nobs', tile, new Int32Array(sums.nobs));
    await writer.write('nscenes', tile, new Int32Array(sums.nscenes));
    const slots = filledSlots(sums);
    const Rrs: Float32Array[] = [];
    kept.recycle();
    for (const [v, name] of recipe.variables.entries()) {
      passing.recycle();
      const { mean, sd } = meanAndSd(sums, v, slots, bands.includes(name) ? kept : passing);
      await writer.write(name, tile, mean);
      await writer.write(`${name}_sd`, tile, sd);
      if (bands.includes(name)) Rrs[bands.indexOf(name)] = mean;
    }
    if (derived.length === 0) continue;
    const spectra = { bandsNm: bands.map(bandWavelengthNm), Rrs };
    const { values } = (await retrieveProducts(sensor, spectra, { [product]: options }))[product];
    for (const name of derived) await writer.write(name, tile, values[name]);
  }
  return writer.written;
}

export interface Layer {
  means: Float32Array[];
  days: readonly DayRange[];
}

/** A function that gives one tile's means of some variables, for each batch that has data there. */
export async function batchMeans(
  store: Store,
  { recipe, batches }: GranulesUsed,
  names: readonly string[],
) {
  const stored = await openStored(store, batches.map(batchFolder));
  const addUpTile = storedTileAdder(store, recipe);
  return async function* (tile: number): AsyncGenerator<Layer> {
    for (const [b, batch] of stored.entries()) {
      const sums = await addUpTile([batch], tile);
      if (!sums) continue;
      const slots = filledSlots(sums);
      const means = names.map(
        (name) => meanAndSd(sums, recipe.variables.indexOf(name), slots).mean,
      );
      yield { means, days: [batches[b].days] };
    }
  };
}

/** One tile of the means of some variables, in a tiling whose tiles may be higher than the recipe's. Nothing, if it has no data. */
export async function periodMeans(
  store: Store,
  { recipe, batches }: Pick<GranulesUsed, 'recipe' | 'batches'>,
  names: readonly string[],
  { tiling, tile }: { tiling: Tiling; tile: number },
): Promise<Float32Array[] | undefined> {
  const [stored, addUpTile] = [
    await openStored(store, batches.map(batchFolder)),
    storedTileAdder(store, recipe),
  ];
  const { top, height } = tileWindow(tiling, tile);
  const [across, rows] = [tilesAcross(tiling), recipe.tiling.tileHeight];
  let means: Float32Array[] | undefined;
  for (let row = top; row < top + height; row += rows) {
    const sums = await addUpTile(stored, (row / rows) * across + (tile % across));
    if (!sums) continue;
    means ??= names.map(() => new Float32Array(tileSize(tiling)).fill(NaN));
    const [slots, start] = [filledSlots(sums), (row - top) * tiling.tileWidth];
    for (const [i, name] of names.entries()) {
      const [mean, totals] = [means[i], sums.sums[recipe.variables.indexOf(name)]];
      for (const slot of slots) mean[start + slot] = totals[slot] / sums.weights[slot];
    }
  }
  return means;
}
