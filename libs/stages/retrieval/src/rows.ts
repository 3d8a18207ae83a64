import { findProduct, withNeeds } from '@nearblue/catalogue';
import { StalePlanError } from '@nearblue/errors';
import { rowsOfTiles, tileSize, tilesInRow } from '@nearblue/grid';
import { loadPlan, type Output, type PlanRef, type Written } from '@nearblue/jobs';
import { modelsIn } from '@nearblue/models';
import { qualityOf } from '@nearblue/optics';
import { FLAGS, LOW_SCORE, type Retrieved, type Spectra } from '@nearblue/product';
import type { Store } from '@nearblue/store';
import { openOutputArray, openTileWriter } from '@nearblue/zarr';
import { retrieveProducts } from './retrieve';
import { TileMean } from './tile-mean';
import { openSpectra } from './tile-spectra';

function flagLowScores({ bandsNm, Rrs }: Spectra, results: readonly Retrieved[]): void {
  const { score } = qualityOf({ bandsNm, values: Rrs, length: Rrs[0].length });
  for (let i = 0; i < score.length; i++)
    if (score[i] < LOW_SCORE) for (const { flags } of results) flags[i] |= FLAGS.low_quality_score;
}

/** The rows of tiles in which the composite has data. */
export async function retrievalRows(store: Store, ref: PlanRef): Promise<number[]> {
  const { outputs, recipe } = await loadPlan(store, ref);
  const nobs = await openOutputArray(store, outputs[0], recipe.tiling, 'nobs');
  return rowsOfTiles(recipe.tiling, await nobs.tiles());
}

/** Retrieves some of a plan's outputs over one row of tiles, reading each tile once for all of them. */
export async function retrieveRow(
  store: Store,
  input: PlanRef & { outputs: number[]; tileRow: number },
): Promise<Written[]> {
  const plan = await loadPlan(store, input);
  const { tiling } = plan.recipe;
  const outputs = input.outputs.map((index) => plan.outputs[index]);
  const wanted = Object.fromEntries(outputs.map(({ product, options }) => [product, options]));
  // A plan names its models, so a promotion during the run changes nothing in it.
  const models = modelsIn(
    store,
    Object.assign({}, ...outputs.map((output) => output.models)) as Output['models'],
  );
  if (
    outputs.some(
      ({ product, algorithmVersion }) => findProduct(product).version !== algorithmVersion,
    )
  )
    throw new StalePlanError('The plan was made by another version of nearblue');
  const writers = outputs.map((output) => openTileWriter(store, output, tiling));
  const otherBandsNm = withNeeds(wanted).flatMap((product) => product.otherBandsNm ?? []);
  const spectraOf = await openSpectra(store, plan, otherBandsNm);

  for (const tile of tilesInRow(tiling, input.tileRow)) {
    const means: TileMean[] = [];
    for await (const { cells, spectra } of spectraOf(tile)) {
      const results = await retrieveProducts(plan.sensor, spectra, wanted, models);
      flagLowScores(spectra, Object.values(results));
      outputs.forEach(({ product }, i) =>
        (means[i] ??= new TileMean(tileSize(tiling))).add(cells, results[product]),
      );
    }
    for (const [i, mean] of means.entries()) {
      for (const [name, values] of mean.finish()) await writers[i].write(name, tile, values);
    }
  }
  return writers.map(({ written }) => written);
}
