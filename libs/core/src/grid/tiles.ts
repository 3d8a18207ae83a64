import type { MapGrid, Window } from './map-grid';

/** A map cut into tiles, numbered row by row. A tile is the unit of work and one Zarr chunk. */
export interface Tiling {
  grid: MapGrid;
  tileHeight: number;
  tileWidth: number;
}

/** Tiles match the chunks of OBPG's current mapped files; lower ones bound hyperspectral memory. */
export function tilingFor(grid: MapGrid, variableCount: number): Tiling {
  return {
    grid,
    tileHeight: Math.min(grid.height, variableCount > 16 ? 64 : 512),
    tileWidth: Math.min(grid.width, 1024),
  };
}

export function tilesAcross({ grid, tileWidth }: Tiling): number {
  return Math.ceil(grid.width / tileWidth);
}

export const tilesDown = ({ grid, tileHeight }: Tiling) => Math.ceil(grid.height / tileHeight);

export function tilesInRow(tiling: Tiling, tileRow: number): number[] {
  const across = tilesAcross(tiling);
  return Array.from({ length: across }, (_, i) => tileRow * across + i);
}

/** Cells in a tile's arrays. Tiles at the map's edge are padded to the full size. */
export function tileSize({ tileHeight, tileWidth }: Tiling): number {
  return tileHeight * tileWidth;
}

/** The part of the map that a tile covers, counted from the map's own corner. */
export function tileWindow(tiling: Tiling, tile: number): Window {
  const { grid, tileHeight, tileWidth } = tiling;
  const top = Math.floor(tile / tilesAcross(tiling)) * tileHeight;
  const left = (tile % tilesAcross(tiling)) * tileWidth;
  return {
    top,
    left,
    height: Math.min(tileHeight, grid.height - top),
    width: Math.min(tileWidth, grid.width - left),
  };
}

/** The rows that some tiles lie in, each once and in order. */
export function rowsOfTiles(tiling: Tiling, tiles: readonly number[]): number[] {
  return [...new Set(tiles.map((tile) => Math.floor(tile / tilesAcross(tiling))))].sort(
    (a, b) => a - b,
  );
}
