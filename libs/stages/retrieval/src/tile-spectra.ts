// A composite's tiles as the spectra that products take.
import { batchMeans, type Layer } from '@nearblue/composite';
import { SAME_BAND_NM } from '@nearblue/insitu';
import type { Plan } from '@nearblue/jobs';
import { nearestBand } from '@nearblue/optics';
import type { Spectra } from '@nearblue/product';
import { bandWavelengthNm, isBand, retrievalBands } from '@nearblue/sensors';
import type { Store } from '@nearblue/store';
import { openOutputArray } from '@nearblue/zarr';
import { placesOf } from './tile-places';

/** A function that gives one tile of the stored composite, if it has data. */
async function compositeMeans(store: Store, plan: Plan, bands: readonly string[]) {
  const arrays = await Promise.all(
    bands.map((band) => openOutputArray(store, plan.outputs[0], plan.recipe.tiling, band)),
  );
  return async function* (tile: number): AsyncGenerator<Layer> {
    const means = await Promise.all(arrays.map((array) => array.read(tile)));
    if (means.every((band) => band instanceof Float32Array))
      yield { means, days: plan.period.ranges };
  };
}

/** The observed cells of a tile, and their spectra side by side. */
function pack(bands: readonly Float32Array[]): { cells: Uint32Array; Rrs: Float32Array[] } {
  const [first] = bands;
  const observed = new Uint32Array(first.length);
  let count = 0;
  for (let cell = 0; cell < first.length; cell++)
    if (!Number.isNaN(first[cell])) observed[count++] = cell;
  const Rrs = bands.map((band) => {
    const packed = new Float32Array(count);
    for (let i = 0; i < count; i++) packed[i] = band[observed[i]];
    return packed;
  });
  return { cells: observed.subarray(0, count), Rrs };
}

/** A function that gives a tile's spectra: once for the period, or once for each day. */
export async function openSpectra(store: Store, plan: Plan, otherBandsNm: readonly number[]) {
  const { tiling, variables } = plan.recipe;
  const [own, all] = [retrievalBands(plan.sensor, variables), variables.filter(isBand)];
  const others = otherBandsNm.flatMap((nm) => {
    const band = nearestBand(all.map(bandWavelengthNm), nm, SAME_BAND_NM);
    return band < 0 ? [] : [{ nm, name: all[band] }];
  });
  const layersOf = await (plan.retrievePer === 'day' ? batchMeans : compositeMeans)(store, plan, [
    ...own,
    ...others.map(({ name }) => name),
  ]);
  return async function* (tile: number): AsyncGenerator<{ cells: Uint32Array; spectra: Spectra }> {
    for await (const { means, days } of layersOf(tile)) {
      const { cells, Rrs } = pack(means);
      const further = new Map(others.map(({ nm }, i) => [nm, Rrs[own.length + i]]));
      yield {
        cells,
        spectra: {
          bandsNm: own.map(bandWavelengthNm),
          Rrs: Rrs.slice(0, own.length),
          normalised: true,
          otherBand: (nm) => further.get(nm),
          column: placesOf(tiling, tile, cells),
          days,
        },
      };
    }
  };
}
