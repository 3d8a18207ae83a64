// A tile is its pixels row by row as float32, gzipped, which a browser undoes by itself.
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { InputError } from '@nearblue/core/errors';
import type { Cells } from '@nearblue/jobs/api';
import { round, type SeekableArray } from '@nearblue/zarr';
import {
  hasTile,
  OVERVIEW_LEVEL,
  TILE,
  tileName,
  topLevel,
  windowOf,
  type Size,
  type TileIndex,
} from './pyramid';
import { halved, pixelsOf, sumWindow, type Sums } from './reduce';
import { flagsFor, mapNamed, screened, sizeOf } from './variables';

/** By `tileName`. */
export type Tiles = Record<string, Uint8Array>;

function encode(units: unknown, sums: Sums, tile: TileIndex): Promise<Uint8Array> {
  const pixels = pixelsOf(sums, windowOf(sums, { ...tile, level: 0 }));
  // A mean is no more precise than its cells, and without the noise it packs to half the size.
  if (tile.level > 0 && !sums.categorical) round(pixels, units);
  return promisify(gzip)(pixels, { level: 1, chunkSize: 2 ** 20 });
}

/** Every tile from `OVERVIEW_LEVEL` up, from a whole map's sums at that level. */
export async function overviewOf(map: Size, units: unknown, finest: Sums): Promise<Tiles> {
  const packing: Promise<[string, Uint8Array]>[] = [];
  let sums = finest;
  for (let level = OVERVIEW_LEVEL; level <= topLevel(map); level++) {
    if (level > OVERVIEW_LEVEL) sums = halved(sums);
    for (let row = 0; row * TILE.height < sums.height; row++)
      for (let column = 0; column * TILE.width < sums.width; column++) {
        const tile = { level, row, column };
        packing.push(encode(units, sums, tile).then((bytes) => [tileName(tile), bytes]));
      }
  }
  return Object.fromEntries(await Promise.all(packing));
}

export interface TileRequest {
  variable: string;
  tile: TileIndex;
  cells?: Cells;
}

/** Makes a tile from the chunks, and with it any others that the same pass gives. */
export async function tilesOf(
  maps: readonly SeekableArray[],
  { variable, tile, cells }: TileRequest,
): Promise<Tiles> {
  const whole = mapNamed(maps, variable);
  const flags = flagsFor(maps, whole);
  if (cells && !flags) throw new InputError(`${variable} has no flags. Ask for all its cells.`);
  const map = cells && flags ? screened(whole, flags, cells) : whole;
  const [size, { units }] = [sizeOf(map), map.attributes];
  if (!hasTile(size, tile)) throw new InputError(`This map has no tile ${tileName(tile)}.`);
  if (tile.level >= OVERVIEW_LEVEL)
    return overviewOf(
      size,
      units,
      await sumWindow(map, { top: 0, left: 0, ...size }, OVERVIEW_LEVEL),
    );
  const sums = await sumWindow(map, windowOf(size, tile), tile.level);
  return { [tileName(tile)]: await encode(units, sums, { ...tile, row: 0, column: 0 }) };
}
