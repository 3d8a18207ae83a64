import { versionFolder, zarrFolder, type Output, type Written } from '@nearblue/jobs';
import { drawQuicklook, rasterise, type Caption, type Raster } from '@nearblue/reports/maps';
import { extentOf, formatRange } from '@nearblue/core/periods';
import { checking, damageAmong, putJson, recording, seal, type Store } from '@nearblue/store';
import { gatherOverviews, type Overviews } from './tiles';
import { openOutputArray, writeMetadata } from '@nearblue/zarr';
import { globalAttributes, titleOf } from './attributes';
import { itemKey, pictureKey, writeManifest } from './manifest';
import { stacItem } from './stac';
import { straysAmong } from './check';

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

function checkCells(store: Store, output: Output, raster: Raster, { cells }: Written): void {
  if (raster.cells === cells) return;
  throw new Error(
    `${store.locate(zarrFolder(output))} failed its check: ${cells} cells were written, but ${raster.cells} are there. It was not published. Run the command again.`,
  );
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

/**
 * Checks an output's chunks, and adds its metadata, overviews, picture and STAC item. When all are
 * flushed, it lists their checksums, and last writes the manifest.
 */
export async function finishOutput(store: Store, output: Output, written: Written): Promise<void> {
  const [folder, checksums] = [versionFolder(output), { ...written.checksums }];
  const overviews = gatherOverviews(output, output.tiling, written);
  const members = await store.survey(folder);
  const damage = (await damageAmong(store, folder, checksums, members, () => false)).at(0);
  if (damage) throw damage;
  const raster = await readBack(checking(store, folder, checksums), output, overviews);
  checkCells(store, output, raster, written);
  const noting = recording(store, folder, checksums);
  await writeMetadata(noting, zarrFolder(output), {
    tiling: output.tiling,
    period: output.period,
    variables: output.variables,
    attributes: globalAttributes(output),
  });
  const objects = Object.keys(checksums).length;
  for (const key of straysAmong(output, checksums, members)) await store.remove(key);
  // The overviews are packed on other threads while the picture is drawn.
  const [, picture] = await Promise.all([
    overviews?.write(noting),
    drawQuicklook(raster, captionOf(output, raster.cells)),
  ]);
  await noting.put(pictureKey(output), picture);
  await putJson(noting, itemKey(output), stacItem(output));
  await seal(store, folder, checksums);
  await writeManifest(store, output, { objects, cells: raster.cells });
}
