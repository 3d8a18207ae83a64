// A map's cells averaged over a spectrometer's footprints: Fasnacht et al. 2022, section 2.2.
import { forEachOverlap, outlineOf, rowWeight, type Window } from '@nearblue/core/grid';
import type { Sightings } from '@nearblue/product';

/** A window of a global grid with so many rows. It may run on past the date line. */
export interface Maps extends Window {
  rows: number;
  values: readonly Float32Array[];
}

export type Footprints = Pick<Sightings, 'cornerLat' | 'cornerLon'>;

/** A map serves a footprint if its valid cells cover this share of it. */
export const LEAST_COVER = 0.5;
/** So that exactly half is not lost to rounding. */
const SLACK = 1e-9;

export const outlineAt = ({ cornerLat, cornerLon }: Footprints, pixel: number, rows: number) =>
  outlineOf(
    {
      lat: cornerLat.map((corner) => corner[pixel]),
      lon: cornerLon.map((corner) => corner[pixel]),
    },
    rows,
  );

/** Where a global cell is in a window's arrays, or -1. */
export function cellIn(
  { top, left, height, width }: Window,
  rows: number,
  row: number,
  column: number,
): number {
  const across = (column - left + 2 * rows) % (2 * rows);
  return row >= top && row < top + height && across < width ? (row - top) * width + across : -1;
}

/** Each cell counts by the area that it shares with the footprint, and is valid if it has every value. */
export function footprintMean(footprints: Footprints, pixel: number, maps: Maps) {
  const { rows, values } = maps;
  const sums = values.map(() => 0);
  let [whole, valid] = [0, 0];
  forEachOverlap(outlineAt(footprints, pixel, rows) ?? [], rows, (row, column, share) => {
    const [area, cell] = [share * rowWeight(row, rows), cellIn(maps, rows, row, column)];
    whole += area;
    if (cell < 0 || values.some((map) => Number.isNaN(map[cell]))) return;
    valid += area;
    for (let v = 0; v < values.length; v++) sums[v] += area * values[v][cell];
  });
  return { cover: valid / whole, means: sums.map((sum) => sum / valid) };
}

/** Each footprint's means from the first of the maps that serves it, and which that is. NaN where none does. */
export function collocate(
  footprints: Footprints,
  variables: number,
  choices: readonly (Maps | undefined)[],
) {
  const empty = () => new Float32Array(footprints.cornerLat[0].length).fill(NaN);
  const [means, chosen] = [Array.from({ length: variables }, empty), empty()];
  for (let pixel = 0; pixel < chosen.length; pixel++) {
    for (const [choice, maps] of choices.entries()) {
      const found = maps && footprintMean(footprints, pixel, maps);
      if (!found || !(found.cover >= LEAST_COVER - SLACK)) continue;
      found.means.forEach((mean, v) => (means[v][pixel] = mean));
      chosen[pixel] = choice;
      break;
    }
  }
  return { means, chosen };
}
