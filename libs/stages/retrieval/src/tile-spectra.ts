// A composite's tiles as the spectra that products take.
import { batchMeans, type Layer } from '@nearblue/composite';
import { SAME_BAND_NM } from '@nearblue/insitu';
import { zarrFolder, type Nodes } from '@nearblue/jobs';
import { nearestBand } from '@nearblue/science/optics';
import { gather, type Spectra } from '@nearblue/product';
import { bandWavelengthNm, isBand, retrievalBands } from '@nearblue/sensors';
import type { Store } from '@nearblue/store';
import { checkedZarr, openOutputArray } from '@nearblue/zarr';
import { placesOf } from './tile-places';

/** A function that gives one tile of the stored composite, if it has data. */
async function compositeMeans(store: Store, output: Nodes['retrieval'], bands: readonly string[]) {
  const checked = await checkedZarr(store, zarrFolder(output.composite));
  const arrays = bands.map((band) =>
    openOutputArray(checked, output.composite, output.tiling, band),
  );
  return async function* (tile: number): AsyncGenerator<Layer> {
    const means = await Promise.all(arrays.map((array) => array.read(tile)));
    if (means.every((band) => band instanceof Float32Array))
      yield { means, days: output.period.ranges };
  };
}

export function observedIn(band: Float32Array): Uint32Array {
  const observed = new Uint32Array(band.length);
  let count = 0;
  for (let cell = 0; cell < band.length; cell++)
    if (!Number.isNaN(band[cell])) observed[count++] = cell;
  return observed.subarray(0, count);
}

/** The observed cells of a tile, at most so many at a time, and their spectra side by side. */
function* pack(bands: readonly Float32Array[], most: number) {
  const observed = observedIn(bands[0]);
  for (let start = 0; start < observed.length; start += most) {
    const cells = observed.subarray(start, start + most);
    yield { cells, Rrs: bands.map((band) => gather(band, cells)) };
  }
}

/** A function that gives a tile's spectra, `most` cells at a time: for the period, or for each day. */
export async function openSpectra(
  store: Store,
  output: Nodes['retrieval'],
  otherBandsNm: readonly number[],
  most: number,
) {
  const { tiling, variables } = output.granules.recipe;
  const [own, all] = [retrievalBands(output.sensor, variables), variables.filter(isBand)];
  const others = otherBandsNm.flatMap((nm) => {
    const band = nearestBand(all.map(bandWavelengthNm), nm, SAME_BAND_NM);
    return band < 0 ? [] : [{ nm, name: all[band] }];
  });
  const bands = [...own, ...others.map(({ name }) => name)];
  const layersOf =
    output.retrievePer === 'day'
      ? await batchMeans(store, output.granules, bands)
      : await compositeMeans(store, output, bands);
  return async function* (tile: number): AsyncGenerator<{ cells: Uint32Array; spectra: Spectra }> {
    for await (const { means, days } of layersOf(tile))
      for (const { cells, Rrs } of pack(means, most)) {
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
