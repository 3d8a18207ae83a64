import { GLOBAL_ROWS, tileWindow, type MapGrid, type Tiling } from '@nearblue/grid';

type Tile = [tile: number, values: ArrayLike<number>];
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

async function forEachValue(
  tiling: Tiling,
  tiles: Tiles,
  visit: (row: number, column: number, value: number) => void,
) {
  for await (const [tile, values] of tiles()) {
    const { top, left, height, width } = tileWindow(tiling, tile);
    for (let row = 0; row < height; row++) {
      for (let column = 0; column < width; column++) {
        const value = values[row * tiling.tileWidth + column];
        if (!Number.isNaN(value))
          visit(tiling.grid.top + top + row, tiling.grid.left + left + column, value);
      }
    }
  }
}

/** A view twice as wide as high round the data, so that a few cells are not lost on a world map. */
async function frameData(tiling: Tiling, tiles: Tiles): Promise<MapGrid> {
  const { grid } = tiling;
  let [north, south, west, east] = [Infinity, -Infinity, Infinity, -Infinity];
  await forEachValue(tiling, tiles, (row, column) => {
    if (row < north) north = row;
    if (row > south) south = row;
    if (column < west) west = column;
    if (column > east) east = column;
  });
  if (north > south)
    [north, south, west, east] = [
      grid.top,
      grid.top + grid.height - 1,
      grid.left,
      grid.left + grid.width - 1,
    ];
  const rows = GLOBAL_ROWS[grid.resolution];
  const needed = 1.15 * Math.max(south - north + 1, (east - west + 1) / 2) + 2;
  const height = Math.min(rows, Math.ceil(Math.max(needed, (LEAST_SPAN_DEG * rows) / 180)));
  const top = Math.max(0, Math.min(rows - height, Math.round((north + south + 1 - height) / 2)));
  const left = height === rows && east < 2 * rows ? 0 : Math.round((west + east + 1) / 2) - height;
  return { resolution: grid.resolution, top, left, height, width: 2 * height };
}

export async function rasterise(tiling: Tiling, tiles: Tiles): Promise<Raster> {
  const view = await frameData(tiling, tiles);
  const cellsPerPixel = Math.ceil(view.width / MAX_WIDTH);
  const [width, height] = [view.width, view.height].map((length) =>
    Math.ceil(length / cellsPerPixel),
  );
  const totals = new Float64Array(width * height);
  const counts = new Uint32Array(width * height);
  let cells = 0;
  await forEachValue(tiling, tiles, (row, column, value) => {
    const pixel =
      Math.floor((row - view.top) / cellsPerPixel) * width +
      Math.floor((column - view.left) / cellsPerPixel);
    totals[pixel] += value;
    counts[pixel]++;
    cells++;
  });
  return {
    view,
    cellsPerPixel,
    width,
    height,
    cells,
    values: Float32Array.from(totals, (total, i) => total / counts[i]),
  };
}
