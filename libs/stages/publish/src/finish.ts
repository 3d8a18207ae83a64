import { zarrFolder, type Output, type Written } from '@nearblue/jobs';
import { drawQuicklook, rasterise, type Caption, type Raster } from '@nearblue/reports/maps';
import { extentOf, formatRange } from '@nearblue/core/periods';
import { putJson, type Store } from '@nearblue/store';
import { gatherOverviews, type Overviews } from './tiles';
import { openOutputArray, writeMetadata } from '@nearblue/zarr';
import { globalAttributes, titleOf } from './attributes';
import { itemKey, listZarr, pictureKey, writeManifest } from './manifest';
import { stacItem } from './stac';

function readBack(store: Store, output: Output, overviews?: Overviews): Promise<Raster> {
  const { tiling } = output;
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

function captionOf(output: Output, cells: number): Caption {
  const { variable, scale } = output.picture;
  const units = output.variables.find(({ name }) => name === variable)?.attributes.units;
  const facts = [
    formatRange(extentOf(output.period)).replace('..', ' to '),
    output.tiling.grid.resolution,
    `${cells.toLocaleString('en')} cells`,
    output.description,
  ];
  return {
    title: titleOf({ ...output, simulated: false }),
    subtitle: facts.join('  ·  '),
    legend: units ? `${variable} (${String(units)})` : variable,
    scale,
    simulated: output.simulated,
  };
}

/** Checks an output's chunks, then adds its metadata, overviews, picture, STAC item and, last, its manifest. */
export async function finishOutput(store: Store, output: Output, written: Written): Promise<void> {
  const overviews = gatherOverviews(output, output.tiling, written);
  const raster = await readBack(store, output, overviews);
  await checkWritten(store, output, raster, written);
  await writeMetadata(store, zarrFolder(output), {
    tiling: output.tiling,
    period: output.period,
    variables: output.variables,
    attributes: globalAttributes(output),
  });
  // The overviews are packed on other threads while the picture is drawn.
  const [, picture] = await Promise.all([
    overviews?.write(store),
    drawQuicklook(raster, captionOf(output, raster.cells)),
  ]);
  await store.put(pictureKey(output), picture);
  await putJson(store, itemKey(output), stacItem(output));
  await writeManifest(store, output, raster.cells);
}
