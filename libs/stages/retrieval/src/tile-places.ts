import { latitudes, longitudes, tileWindow, type Tiling } from '@nearblue/core/grid';
import type { ColumnFinder } from '@nearblue/product';

/** The latitudes or longitudes of some cells of a tile. */
export function coordinatesOf(
  tiling: Tiling,
  tile: number,
  cells: Uint32Array,
  of: 'lat' | 'lon',
): Float64Array {
  const [{ grid, tileWidth }, { top, left }] = [tiling, tileWindow(tiling, tile)];
  const axis = of === 'lat' ? latitudes(grid) : longitudes(grid);
  const coordinates = new Float64Array(cells.length);
  for (let i = 0; i < cells.length; i++)
    coordinates[i] =
      axis[of === 'lat' ? top + Math.floor(cells[i] / tileWidth) : left + (cells[i] % tileWidth)];
  return coordinates;
}

export const placesOf =
  (tiling: Tiling, tile: number, cells: Uint32Array): ColumnFinder =>
  (...names) => {
    const of = (['lat', 'lon'] as const).find((name) => names.includes(name));
    return of && coordinatesOf(tiling, tile, cells, of);
  };

/** All of a tile's cells but its padding. */
export function cellsOf(tiling: Tiling, tile: number): Uint32Array {
  const { height, width } = tileWindow(tiling, tile);
  return new Uint32Array(height * width).map(
    (_, i) => Math.floor(i / width) * tiling.tileWidth + (i % width),
  );
}
