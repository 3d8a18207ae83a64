// A composite's tiles as the spectra that products take.
import { batchMeans, type Layer } from '@nearblue/composite';
import type { Tiling } from '@nearblue/core/grid';
import { SAME_BAND_NM } from '@nearblue/insitu';
import { zarrFolder, type Nodes } from '@nearblue/jobs';
import { nearestBand } from '@nearblue/science/optics';
import { gather, type Spectra } from '@nearblue/product';
import { bandWavelengthNm, isBand, retrievalBands } from '@nearblue/sensors';
import type { Store } from '@nearblue/store';
import { checkedZarr, openOutputArray } from '@nearblue/zarr';
import { placesOf } from './tile-places';

/** The tiles in which a stored composite has data, each with a measure of how much. */
export const observedTiles = async (store: Store, { composite, tiling }: Nodes['retrieval']) =>
  openOutputArray(
    await checkedZarr(store, zarrFolder(composite)),
    composite,
    tiling,
    'nobs',
  ).sizes();

/** A function that gives one tile of the stored composite, if it has data. */
async function compositeMeans(store: Store, output: Nodes['retrieval'], bands: readonly string[]) {
  const checked = await checkedZarr(store, zarrFolder(output.composite));
  const arrays = bands.map((band) =>
    openOutputArray(checked, output.composite, output.tiling, band),
  );
  return async function* (tile: number): AsyncGenerator<Layer> {
    const whole = await Promise.all(arrays.map((array) => array.read(tile)));
    if (!whole.every((band) => band instanceof Float32Array)) return;
    const cells = observedIn(whole[0]);
    const means = bands.map((band, b) => [band, gather(whole[b], cells)] as const);
    yield { cells, means: Object.fromEntries(means), days: output.period.ranges };
  };
}

export function observedIn(band: Float32Array): Uint32Array {
  const observed = new Uint32Array(band.length);
  let count = 0;
  for (let cell = 0; cell < band.length; cell++)
    if (!Number.isNaN(band[cell])) observed[count++] = cell;
  return observed.subarray(0, count);
}

/** By wavelength, those of some variables that are bands near `otherBandsNm`. */
export function otherBandsIn(variables: readonly string[], otherBandsNm: readonly number[]) {
  const all = variables.filter(isBand);
  const others = otherBandsNm.flatMap((nm) => {
    const band = nearestBand(all.map(bandWavelengthNm), nm, SAME_BAND_NM);
    return band < 0 ? [] : [[nm, all[band]] as const];
  });
  return new Map(others);
}

/** The bands that some products read of a composite: the sensor's own, and any near `otherBandsNm`. */
export function bandsFor(
  { sensor, granules }: Nodes['retrieval'],
  otherBandsNm: readonly number[],
) {
  const { variables } = granules.recipe;
  return { own: retrievalBands(sensor, variables), others: otherBandsIn(variables, otherBandsNm) };
}
type Bands = ReturnType<typeof bandsFor>;

/** A function that gives a tile's stored means: for the period, or for each day. */
export function openLayers(store: Store, output: Nodes['retrieval'], { own, others }: Bands) {
  const names = [...own, ...others.values()];
  return output.retrievePer === 'day'
    ? batchMeans(store, output.granules, names)
    : compositeMeans(store, output, names);
}

/** A layer's spectra, `most` cells at a time. */
export function* spectraIn(
  { cells: all, means, days }: Layer,
  { own, others }: Bands,
  place: { tiling: Tiling; tile: number },
  most: number,
): Generator<{ cells: Uint32Array; spectra: Spectra }> {
  for (let start = 0; start < all.length; start += most) {
    const cells = all.subarray(start, start + most);
    const bandOf = (name = '') => means[name]?.subarray(start, start + most);
    const spectra = {
      bandsNm: own.map(bandWavelengthNm),
      Rrs: own.flatMap((name) => bandOf(name) ?? []),
      normalised: true,
      otherBand: (nm: number) => bandOf(others.get(nm)),
      column: placesOf(place.tiling, place.tile, cells),
      days,
    };
    yield { cells, spectra };
  }
}
