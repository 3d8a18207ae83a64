import { isDeepStrictEqual } from 'node:util';
import {
  GLOBAL_ROWS,
  tileWindow,
  type MapGrid,
  type Tiling,
  type Window,
} from '@nearblue/core/grid';

type TileValues = Float32Array | Int32Array | Uint16Array | Uint8Array;
type Tile = [tile: number, values: TileValues];
export type Tiles = () => AsyncIterable<Tile> | Iterable<Tile>;

/** A map reduced to the size of a picture. Each pixel is the mean of the filled cells in it. */
export interface Raster {
  /** The part of the global grid that is shown. */
  view: MapGrid;
  cellsPerPixel: number;
  width: number;
  height: number;
  values: Float32Array;
  /** The filled cells of the whole map. */
  cells: number;
}

const MAX_WIDTH = 1440;
const LEAST_SPAN_DEG = 4;

/** The outermost rows and columns of the global grid that hold something. */
interface Extent {
  north: number;
  south: number;
  west: number;
  east: number;
}

interface Sums extends Omit<Raster, 'values'> {
  totals: Float64Array;
  counts: Uint32Array;
  filled: Extent;
}

/** A view twice as wide as high round the data, so that a few cells are not lost on a world map. */
function viewAround({ resolution }: MapGrid, { north, south, west, east }: Extent): MapGrid {
  const rows = GLOBAL_ROWS[resolution];
  const needed = 1.15 * Math.max(south - north + 1, (east - west + 1) / 2) + 2;
  const height = Math.min(rows, Math.ceil(Math.max(needed, (LEAST_SPAN_DEG * rows) / 180)));
  const top = Math.max(0, Math.min(rows - height, Math.round((north + south + 1 - height) / 2)));
  const left = height === rows && east < 2 * rows ? 0 : Math.round((west + east + 1) / 2) - height;
  return { resolution, top, left, height, width: 2 * height };
}

/** Adds a row of cells that starts at the view's column `west`, to the row of pixels that starts at `to`. */
function addRow(sums: Sums, cells: TileValues, west: number, to: number): void {
  const { cellsPerPixel, totals, counts } = sums;
  let pixel = to + Math.floor(west / cellsPerPixel);
  let end = cellsPerPixel - (west % cellsPerPixel);
  let added = 0;
  for (let i = 0; i < cells.length; pixel++, end += cellsPerPixel) {
    let total = 0;
    let count = 0;
    for (const stop = Math.min(end, cells.length); i < stop; i++) {
      const value = cells[i];
      if (Number.isNaN(value)) continue;
      total += value;
      count++;
    }
    totals[pixel] += total;
    counts[pixel] += count;
    added += count;
  }
  sums.cells += added;
}

/** `place` is where the tile lies in the global grid. */
function addTile(sums: Sums, values: TileValues, tileWidth: number, place: Window): void {
  const { view, cellsPerPixel, filled } = sums;
  for (let row = 0; row < place.height; row++) {
    const start = row * tileWidth;
    let [first, last] = [0, place.width - 1];
    while (first <= last && Number.isNaN(values[start + first])) first++;
    if (first > last) continue;
    while (Number.isNaN(values[start + last])) last--;
    const to = Math.floor((place.top + row - view.top) / cellsPerPixel) * sums.width;
    addRow(
      sums,
      values.subarray(start + first, start + last + 1),
      place.left + first - view.left,
      to,
    );
    filled.north = Math.min(filled.north, place.top + row);
    filled.south = Math.max(filled.south, place.top + row);
    filled.west = Math.min(filled.west, place.left + first);
    filled.east = Math.max(filled.east, place.left + last);
  }
}

async function sumView(tiling: Tiling, tiles: Tiles, view: MapGrid): Promise<Sums> {
  const cellsPerPixel = Math.ceil(view.width / MAX_WIDTH);
  const [width, height] = [view.width, view.height].map((length) =>
    Math.ceil(length / cellsPerPixel),
  );
  const sums = {
    ...{ view, cellsPerPixel, width, height, cells: 0 },
    totals: new Float64Array(width * height),
    counts: new Uint32Array(width * height),
    filled: { north: Infinity, south: -Infinity, west: Infinity, east: -Infinity },
  };
  for await (const [tile, values] of tiles()) {
    const { top, left, ...size } = tileWindow(tiling, tile);
    const place = { top: tiling.grid.top + top, left: tiling.grid.left + left, ...size };
    addTile(sums, values, tiling.tileWidth, place);
  }
  return sums;
}

function meansOf({ totals, counts }: Sums): Float32Array {
  const means = new Float32Array(totals.length);
  for (let i = 0; i < means.length; i++) means[i] = totals[i] / counts[i];
  return means;
}

/** It goes through the tiles once, and again only if the data call for a closer view than the map's. */
export async function rasterise(tiling: Tiling, tiles: Tiles): Promise<Raster> {
  const { grid } = tiling;
  const whole = viewAround(grid, {
    north: grid.top,
    south: grid.top + grid.height - 1,
    west: grid.left,
    east: grid.left + grid.width - 1,
  });
  const first = await sumView(tiling, tiles, whole);
  const view = first.cells > 0 ? viewAround(grid, first.filled) : whole;
  const sums = isDeepStrictEqual(view, whole) ? first : await sumView(tiling, tiles, view);
  const { cellsPerPixel, width, height, cells } = sums;
  return { view, cellsPerPixel, width, height, cells, values: meansOf(sums) };
}
