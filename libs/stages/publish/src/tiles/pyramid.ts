// A map at each zoom. At level n a pixel stands for 2^n by 2^n cells, counted from the map's own corner.
import type { Window } from '@nearblue/core/grid';

/** Raise it with any change to what a tile holds: stores and browsers keep them. */
export const TILES_VERSION = 1;

/** In pixels. At level 0 a tile is a whole number of chunks. */
export const TILE = { height: 512, width: 1024 };

/** From here up a tile covers so many chunks that all are made in one pass, as the map's overview. */
export const OVERVIEW_LEVEL = 2;

export type Size = Pick<Window, 'height' | 'width'>;

export interface TileIndex {
  level: number;
  row: number;
  column: number;
}

export const tileName = ({ level, row, column }: TileIndex) => `${level}-${row}-${column}`;

export const sizeAt = ({ height, width }: Size, level: number): Size => ({
  height: Math.ceil(height / 2 ** level),
  width: Math.ceil(width / 2 ** level),
});

/** The first level at which the whole map is one tile. */
export const topLevel = ({ height, width }: Size) =>
  Math.ceil(Math.log2(Math.max(1, height / TILE.height, width / TILE.width)));

/** The part of a map that a tile covers, with pixels of `2^level` cells. It has no area if it is outside. */
export function windowOf(map: Size, { level, row, column }: TileIndex): Window {
  const [height, width] = [TILE.height * 2 ** level, TILE.width * 2 ** level];
  const [top, left] = [row * height, column * width];
  return {
    top,
    left,
    height: Math.min(height, map.height - top),
    width: Math.min(width, map.width - left),
  };
}

export function hasTile(map: Size, tile: TileIndex): boolean {
  const { height, width } = windowOf(map, tile);
  return tile.level <= topLevel(map) && height > 0 && width > 0;
}
