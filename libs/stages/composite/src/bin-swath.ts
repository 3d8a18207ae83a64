import {
  clearPixels,
  openSwath,
  readPixels,
  selectPlanes,
  signedLongitude,
  type Swath,
} from '@nearblue/granules';
import { binAt, binGrid, GLOBAL_ROWS, type BinGrid } from '@nearblue/grid';
import type { Recipe, Scene } from '@nearblue/jobs';
import { valuesOf, type NetcdfFile } from '@nearblue/netcdf';
import { addPixels, emptySums, keepValid, weighScene, type Sums } from './sums';

/** Sums on the sinusoidal grid. Slot `i` is the bin `numbers[i]`. */
export interface BinSums {
  grid: BinGrid;
  numbers: ArrayLike<number>;
  sums: Sums;
}

/** Those of some pixels that have a position on the right side of the date line, with their bins. */
function placePixels(swath: Swath, clear: Uint32Array, grid: BinGrid, side: Scene['longitudes']) {
  const [pixels, bins] = [new Uint32Array(clear.length), new Uint32Array(clear.length)];
  const positions = [{ variable: swath.latitude }, { variable: swath.longitude }];
  let count = 0;
  for (const { fields, first } of readPixels(swath, positions, clear)) {
    const [latitudes, longitudes] = fields.map(valuesOf);
    for (let i = 0; i < latitudes.length; i++) {
      const latitude = latitudes[i];
      const longitude = signedLongitude(longitudes[i]);
      if (!(Math.abs(latitude) <= 90) || Number.isNaN(longitude)) continue;
      if (side && longitude < 0 !== (side === 'negative')) continue;
      pixels[count] = clear[first + i];
      bins[count++] = binAt(grid, latitude, longitude);
    }
  }
  return { pixels: pixels.subarray(0, count), bins: bins.subarray(0, count) };
}

/** Gives each distinct bin a slot. A swath spans few rows, so a table of all their bins is small. */
function numberSlots(bins: Uint32Array): { slots: Uint32Array; numbers: Uint32Array } {
  let least = bins.at(0) ?? 0;
  let greatest = least;
  for (let i = 0; i < bins.length; i++) {
    least = Math.min(least, bins[i]);
    greatest = Math.max(greatest, bins[i]);
  }
  // It counts from 1, so that 0 stands for a bin not yet met.
  const table = new Uint32Array(greatest - least + 1);
  const [slots, numbers] = [new Uint32Array(bins.length), new Uint32Array(bins.length)];
  let count = 0;
  for (let i = 0; i < bins.length; i++) {
    if (table[bins[i] - least] === 0) {
      numbers[count++] = bins[i];
      table[bins[i] - least] = count;
    }
    slots[i] = table[bins[i] - least] - 1;
  }
  return { slots, numbers: numbers.subarray(0, count) };
}

function upTo(count: number): Uint32Array {
  const numbers = new Uint32Array(count);
  for (let i = 0; i < count; i++) numbers[i] = i;
  return numbers;
}

/** Bins a Level-2 granule as NASA's l2bin does: each pixel goes to the bin that holds its centre. */
export function binSwath(file: NetcdfFile, recipe: Recipe, side: Scene['longitudes']): BinSums {
  const swath = openSwath(file);
  const planes = selectPlanes(swath.planes, recipe.variables);
  const grid = binGrid(GLOBAL_ROWS[recipe.tiling.grid.resolution]);
  const { pixels, bins } = placePixels(swath, clearPixels(swath, recipe.flags), grid, side);
  const { slots, numbers } = numberSlots(bins);
  const sums = emptySums(numbers.length, planes.length);
  for (const { fields, first, end } of readPixels(swath, planes, pixels)) {
    const placed = { indices: upTo(end - first), slots: slots.subarray(first, end) };
    addPixels(sums, keepValid(placed, fields), fields);
  }
  weighScene(sums);
  return { grid, numbers, sums };
}
