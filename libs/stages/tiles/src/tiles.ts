// A tile is its pixels row by row as float32, gzipped, which a browser undoes by itself.
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { InputError } from '@nearblue/errors';
import type { Version } from '@nearblue/jobs';
import type { Store } from '@nearblue/store';
import { round, type SeekableArray } from '@nearblue/zarr';
import {
  hasTile,
  OVERVIEW_LEVEL,
  TILE,
  tileName,
  topLevel,
  windowOf,
  type TileIndex,
} from './pyramid';
import { halved, pixelsOf, sumWindow, type Sums } from './reduce';
import { mapNamed, mapsOf, sizeOf } from './variables';

/** By `tileName`. */
export type Tiles = Record<string, Uint8Array>;

function encode(map: SeekableArray, sums: Sums, tile: TileIndex): Promise<Uint8Array> {
  const pixels = pixelsOf(sums, windowOf(sums, { ...tile, level: 0 }));
  // A mean is no more precise than its cells, and without the noise it packs to half the size.
  if (tile.level > 0 && !sums.categorical) round(pixels, map.attributes.units);
  return promisify(gzip)(pixels, { level: 1 });
}

/** Every tile from `OVERVIEW_LEVEL` up, in one pass over the chunks. */
export async function overviewOf(map: SeekableArray): Promise<Tiles> {
  const tiles: Tiles = {};
  let sums = await sumWindow(map, { top: 0, left: 0, ...sizeOf(map) }, OVERVIEW_LEVEL);
  for (let level = OVERVIEW_LEVEL; level <= topLevel(sizeOf(map)); level++) {
    if (level > OVERVIEW_LEVEL) sums = halved(sums);
    for (let row = 0; row * TILE.height < sums.height; row++)
      for (let column = 0; column * TILE.width < sums.width; column++)
        tiles[tileName({ level, row, column })] = await encode(map, sums, { level, row, column });
  }
  return tiles;
}

/** Makes a tile from the chunks, and with it any others that the same pass gives. */
export async function makeTiles(
  store: Store,
  { version, variable, tile }: { version: Version; variable: string; tile: TileIndex },
): Promise<Tiles> {
  const map = mapNamed((await mapsOf(store, version)).maps, variable);
  if (!hasTile(sizeOf(map), tile)) throw new InputError(`This map has no tile ${tileName(tile)}.`);
  if (tile.level >= OVERVIEW_LEVEL) return overviewOf(map);
  const sums = await sumWindow(map, windowOf(sizeOf(map), tile), tile.level);
  return { [tileName(tile)]: await encode(map, sums, { ...tile, row: 0, column: 0 }) };
}
