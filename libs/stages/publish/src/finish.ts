import {
  asSeenBy,
  loadPlan,
  zarrFolder,
  type Output,
  type Plan,
  type PlanRef,
  type Settings,
  type Written,
} from '@nearblue/jobs';
import { drawQuicklook, rasterise, type Caption, type Raster } from '@nearblue/reports/maps';
import { extentOf, formatRange } from '@nearblue/core/periods';
import { putJson, type Store } from '@nearblue/store';
import { gatherOverviews, type Overviews } from './tiles';
import { openOutputArray, writeMetadata } from '@nearblue/zarr';
import { globalAttributes, sourceOf, titleOf } from './attributes';
import { itemKey, listZarr, pictureKey, writeManifest } from './manifest';
import { stacItem } from './stac';

function readBack(
  store: Store,
  { recipe: { tiling } }: Plan,
  output: Output,
  overviews?: Overviews,
): Promise<Raster> {
  const array = openOutputArray(store, output, tiling, output.picture.variable);
  return rasterise(tiling, async function* () {
    for (const tile of await array.tiles()) {
      const values = await array.read(tile);
      if (!values) continue;
      overviews?.add(tile, values);
      yield [tile, values];
    }
  });
}

async function checkWritten(
  store: Store,
  output: Output,
  raster: Raster,
  written: Written,
): Promise<void> {
  const folder = zarrFolder(output);
  const maps = new Set(output.variables.map(({ name }) => name));
  const chunks = (await listZarr(store, output)).filter((key) => {
    const [variable, kind] = key.slice(folder.length + 1).split('/');
    return maps.has(variable) && kind === 'c';
  }).length;
  if (chunks !== written.chunks || raster.cells !== written.cells) {
    throw new Error(
      `${store.locate(folder)} failed its check: ${written.chunks} chunks and ${written.cells} cells were written, ` +
        `but ${chunks} and ${raster.cells} are there. It was not published. Delete it and run again.`,
    );
  }
}

function captionOf(whole: Plan, output: Output, cells: number): Caption {
  const plan = asSeenBy(whole, output);
  const { variable, scale } = output.picture;
  const units = output.variables.find(({ name }) => name === variable)?.attributes.units;
  const facts = [
    formatRange(extentOf(plan.period)).replace('..', ' to '),
    plan.recipe.tiling.grid.resolution,
    `${cells.toLocaleString('en')} cells`,
    sourceOf(whole, output),
  ];
  return {
    title: titleOf({ ...plan, simulated: false }, output),
    subtitle: facts.join('  ·  '),
    legend: units ? `${variable} (${String(units)})` : variable,
    scale,
    simulated: plan.simulated,
  };
}

/** Checks an output's chunks, then adds its metadata, overviews, picture, STAC item and, last, its manifest. */
export async function finishOutput(
  store: Store,
  input: PlanRef & { output: number; written: Written; settings: Settings },
): Promise<void> {
  const plan = await loadPlan(store, input);
  const output = plan.outputs[input.output];
  const overviews = gatherOverviews(output, plan.recipe.tiling, input.written);
  const raster = await readBack(store, plan, output, overviews);
  await checkWritten(store, output, raster, input.written);
  await writeMetadata(store, zarrFolder(output), {
    tiling: plan.recipe.tiling,
    period: plan.period,
    variables: output.variables,
    attributes: globalAttributes(plan, output),
  });
  // The overviews are packed on other threads while the picture is drawn.
  const [, picture] = await Promise.all([
    overviews?.write(store),
    drawQuicklook(raster, captionOf(plan, output, raster.cells)),
  ]);
  await store.put(pictureKey(output), picture);
  await putJson(store, itemKey(output), stacItem(plan, output));
  await writeManifest(store, plan, output, { settings: input.settings, cells: raster.cells });
}
