import {
  flagMask,
  linesPerSlab,
  openSwath,
  readPlanes,
  selectPlanes,
  signedLongitude,
  type Swath,
} from '@nearblue/granules';
import { binAt, binGrid, GLOBAL_ROWS, type BinGrid } from '@nearblue/grid';
import type { Recipe, Scene } from '@nearblue/jobs';
import { readValues, type NetcdfFile } from '@nearblue/netcdf';
import { addPixels, emptySums, keepValid, weighScene, type Sums } from './sums';

/** Sums on the sinusoidal grid. Slot `i` is the bin `numbers[i]`. */
export interface BinSums {
  grid: BinGrid;
  numbers: ArrayLike<number>;
  sums: Sums;
}

const EXCLUDED = -1;

/** The slot of each pixel that passes the flags and has a position, and the bin of each slot. */
function placePixels(
  swath: Swath,
  grid: BinGrid,
  flagNames: readonly string[],
  side: Scene['longitudes'],
) {
  const mask = flagMask(swath.flags(), flagNames);
  const flags = swath.flags().read();
  const [latitudes, longitudes] = [readValues(swath.latitude), readValues(swath.longitude)];
  const slotOfPixel = new Int32Array(flags.length).fill(EXCLUDED);
  const slotOfBin = new Map<number, number>();
  let [lastBin, slot] = [0, 0];
  for (let i = 0; i < flags.length; i++) {
    if (flags[i] & mask) continue;
    const longitude = signedLongitude(longitudes[i]);
    if (!(Math.abs(latitudes[i]) <= 90) || Number.isNaN(longitude)) continue;
    if (side && longitude < 0 !== (side === 'negative')) continue;
    const bin = binAt(grid, latitudes[i], longitude);
    if (bin !== lastBin) {
      slot = slotOfBin.get(bin) ?? slotOfBin.size;
      slotOfBin.set(bin, slot);
      lastBin = bin;
    }
    slotOfPixel[i] = slot;
  }
  return { slotOfPixel, numbers: [...slotOfBin.keys()] };
}

/** Bins a Level-2 granule as NASA's l2bin does: each pixel goes to the bin that holds its centre. */
export function binSwath(file: NetcdfFile, recipe: Recipe, side: Scene['longitudes']): BinSums {
  const swath = openSwath(file);
  const planes = selectPlanes(swath.planes, recipe.variables);
  const grid = binGrid(GLOBAL_ROWS[recipe.tiling.grid.resolution]);
  const { slotOfPixel, numbers } = placePixels(swath, grid, recipe.flags, side);
  const sums = emptySums(numbers.length, planes.length);

  const slabLines = linesPerSlab(planes, swath.pixels);
  for (let top = 0; top < swath.lines; top += slabLines) {
    const height = Math.min(slabLines, swath.lines - top);
    const slab = slotOfPixel.subarray(top * swath.pixels, (top + height) * swath.pixels);
    const [indices, slots] = [new Uint32Array(slab.length), new Uint32Array(slab.length)];
    let count = 0;
    for (let i = 0; i < slab.length; i++) {
      if (slab[i] === EXCLUDED) continue;
      indices[count] = i;
      slots[count++] = slab[i];
    }
    if (count === 0) continue;
    const fields = readPlanes(planes, { top, left: 0, height, width: swath.pixels });
    addPixels(
      sums,
      keepValid({ indices: indices.subarray(0, count), slots: slots.subarray(0, count) }, fields),
      fields,
    );
  }
  weighScene(sums);
  return { grid, numbers, sums };
}
