// Brings cells down to pixels. A pixel is the mean of its filled cells, or for flags one of them.
import type { Window } from '@nearblue/core/grid';
import type { SeekableArray } from '@nearblue/zarr';
import { sizeAt, type Size } from './pyramid';
import { asFloats, isCategorical } from './variables';

export interface Sums extends Size {
  totals: Float64Array;
  counts: Uint32Array;
  categorical: boolean;
}

export const emptySums = ({ height, width }: Size, categorical: boolean): Sums => ({
  ...{ height, width, categorical },
  totals: new Float64Array(height * width),
  counts: new Uint32Array(height * width),
});

/** Adds a row of cells that starts at the column `west`, to the row of pixels that starts at `to`. */
function addRow(sums: Sums, level: number, cells: Float32Array, west: number, to: number) {
  const { totals, counts, categorical } = sums;
  for (let i = 0, across = west >> level; i < cells.length; across++) {
    const end = Math.min(cells.length, ((across + 1) << level) - west);
    let total = totals[to + across];
    let count = counts[to + across];
    for (; i < end; i++) {
      const value = cells[i];
      if (Number.isNaN(value) || (categorical && count > 0)) continue;
      total += value;
      count++;
    }
    totals[to + across] = total;
    counts[to + across] = count;
  }
}

/** `place` is where the chunk lies, counted from the corner of `window`, which it may overhang. */
export function addChunk(
  sums: Sums,
  level: number,
  window: Size,
  values: Float32Array,
  place: Window,
) {
  const [west, east] = [Math.max(0, place.left), Math.min(window.width, place.left + place.width)];
  const south = Math.min(window.height, place.top + place.height);
  for (let row = Math.max(0, place.top); row < south; row++) {
    const from = (row - place.top) * place.width - place.left;
    addRow(
      sums,
      level,
      values.subarray(from + west, from + east),
      west,
      (row >> level) * sums.width,
    );
  }
}

/** It holds one row of chunks at a time. */
export async function sumWindow(map: SeekableArray, window: Window, level: number): Promise<Sums> {
  const sums = emptySums(sizeAt(window, level), isCategorical(map));
  const [, height, width] = map.chunkShape;
  const spanned = (start: number, length: number, step: number) => {
    const first = Math.floor(start / step);
    return Array.from({ length: Math.ceil((start + length) / step) - first }, (_, i) => first + i);
  };
  for (const row of spanned(window.top, window.height, height))
    await Promise.all(
      spanned(window.left, window.width, width).map(async (column) => {
        const values = await map.chunk([0, row, column]);
        const [top, left] = [row * height - window.top, column * width - window.left];
        if (values)
          addChunk(sums, level, window, asFloats(values, map.fill), { top, left, height, width });
      }),
    );
  return sums;
}

/** The next level up. Counts are carried, so that every cell keeps the same weight. */
export function halved(fine: Sums): Sums {
  const coarse = emptySums(sizeAt(fine, 1), fine.categorical);
  for (let row = 0; row < fine.height; row++)
    for (let column = 0; column < fine.width; column++) {
      const from = row * fine.width + column;
      const to = (row >> 1) * coarse.width + (column >> 1);
      if (fine.categorical && coarse.counts[to] > 0) continue;
      coarse.totals[to] += fine.totals[from];
      coarse.counts[to] += fine.counts[from];
    }
  return coarse;
}

/** NaN where no cell is filled. */
export function pixelsOf(sums: Sums, { top, left, height, width }: Window): Float32Array {
  const pixels = new Float32Array(height * width);
  for (let row = 0; row < height; row++)
    for (let column = 0; column < width; column++) {
      const at = (top + row) * sums.width + left + column;
      pixels[row * width + column] = sums.counts[at] > 0 ? sums.totals[at] / sums.counts[at] : NaN;
    }
  return pixels;
}
