import { airBehind, findProduct, withNeeds } from '@nearblue/products';
import { StalePlanError } from '@nearblue/core/errors';
import { tileSize, tilesInRow } from '@nearblue/core/grid';
import {
  isAirAlone,
  loadPlan,
  type Output,
  type Plan,
  type PlanRef,
  type Written,
} from '@nearblue/jobs';
import { modelsIn } from '@nearblue/models';
import { qualityOf } from '@nearblue/science/optics';
import { FLAGS, LOW_SCORE, type Retrieved, type Spectra } from '@nearblue/product';
import type { Store } from '@nearblue/store';
import { openTileWriter } from '@nearblue/zarr';
import type { Part } from './parts';
import { retrieveProducts } from './retrieve';
import { openAir } from './tile-air';
import { TileMean } from './tile-mean';
import { cellsOf } from './tile-places';
import { TileSingle, type TileResults } from './tile-single';
import { openSpectra } from './tile-spectra';

function flagLowScores({ bandsNm, Rrs }: Spectra, results: readonly Retrieved[]): void {
  const { score } = qualityOf({ bandsNm, values: Rrs, length: Rrs[0].length });
  for (let i = 0; i < score.length; i++)
    if (score[i] < LOW_SCORE) for (const { flags } of results) flags[i] |= FLAGS.low_quality_score;
}

type Air = ReturnType<typeof openAir>;

type Gatherer = (output: Output) => TileResults;

/** So many cells' results stay in cache, and are freed without a full garbage collection. */
const CELLS_AT_ONCE = 32_768;

function gathererFor({ recipe, retrievePer }: Plan): Gatherer {
  const size = tileSize(recipe.tiling);
  return ({ air }) =>
    retrievePer === 'day'
      ? new TileMean(size, air !== undefined)
      : new TileSingle(size, air !== undefined);
}

/** Gives a tile of each output, reading its spectra once for all of them. */
async function openRetrieval(store: Store, plan: Plan, outputs: readonly Output[], air: Air) {
  const wanted = Object.fromEntries([
    ...outputs.flatMap(({ upstream = {} }) => Object.entries(upstream)),
    ...outputs.map(({ product, options }) => [product, options] as const),
  ]);
  // A plan names its models, so a promotion during the run changes nothing in it.
  const models = modelsIn(
    store,
    Object.assign({}, ...outputs.map((output) => output.models)) as Output['models'],
  );
  const otherBandsNm = withNeeds(wanted).flatMap((product) => product.otherBandsNm ?? []);
  const lights = airBehind(Object.keys(wanted));
  // Light is worked out for a whole tile at once.
  const most = lights.length > 0 ? Infinity : CELLS_AT_ONCE;
  const spectraOf = await openSpectra(store, plan, otherBandsNm, most);
  return async (tile: number, gatherer: Gatherer) => {
    const means = new Map<Output, TileResults>();
    for await (const { cells, spectra } of spectraOf(tile)) {
      const fromAir: Record<string, Retrieved> = {};
      for (const { name } of lights)
        fromAir[name] = await air(name, { tile, cells, days: spectra.days });
      const results = await retrieveProducts(plan.sensor, spectra, wanted, models, fromAir);
      flagLowScores(spectra, Object.values(results));
      for (const output of outputs) {
        const mean = means.get(output) ?? gatherer(output);
        means.set(output, mean);
        mean.add(cells, results[output.product]);
      }
    }
    return means;
  };
}

async function tileOfAir(plan: Plan, output: Output, tile: number, air: Air, mean: TileResults) {
  const cells = cellsOf(plan.recipe.tiling, tile);
  mean.add(
    cells,
    await air(output.product, { tile, cells, variables: output.variables.map(({ name }) => name) }),
  );
  return mean;
}

/** Retrieves some of a plan's outputs over one part of the map. */
export async function retrieveRow(
  store: Store,
  input: PlanRef & Part & { outputs: number[] },
): Promise<Written[]> {
  const plan = await loadPlan(store, input);
  const { tiling } = plan.recipe;
  const outputs = input.outputs.map((index) => plan.outputs[index]);
  const ofSpectra = outputs.filter((output) => !isAirAlone(output));
  if (
    ofSpectra.some(
      ({ product, algorithmVersion }) => findProduct(product).version !== algorithmVersion,
    )
  )
    throw new StalePlanError('The plan was made by another version of nearblue');
  const writers = outputs.map((output) => openTileWriter(store, output, tiling));
  const air = openAir(store, plan);
  const retrieve =
    ofSpectra.length > 0 ? await openRetrieval(store, plan, ofSpectra, air) : undefined;

  const gatherer = gathererFor(plan);
  for (const tile of input.tiles ?? tilesInRow(tiling, input.tileRow)) {
    const means = await retrieve?.(tile, gatherer);
    for (const [i, output] of outputs.entries()) {
      const mean = isAirAlone(output)
        ? await tileOfAir(plan, output, tile, air, gatherer(output))
        : means?.get(output);
      for (const [name, values] of mean?.finish() ?? []) await writers[i].write(name, tile, values);
      mean?.release?.();
    }
  }
  return writers.map(({ written }) => written);
}
