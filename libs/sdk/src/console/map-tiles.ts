// What the maps of products and of records share: their shape, their tiles and their cells.
import { boundsOf, nearestCell, stepDeg, type MapGrid } from '@nearblue/core/grid';
import { memo } from '@nearblue/core/memo';
import type { Cells } from '@nearblue/jobs/api';
import {
  hasTile,
  OVERVIEW_LEVEL,
  TILE,
  tileName,
  topLevel,
  type TileIndex,
  type TileRequest,
  type Tiles,
} from '@nearblue/publish/tiles';
import { customEndpoint, isS3 } from '@nearblue/store/s3-client';
import { NotFoundError } from './errors';

const KEPT_TILES_MIB = 128;

export interface AskedTile extends TileIndex {
  variable: string;
  cells?: Cells;
  stamp?: string;
}

const made = memo<Tiles>({
  most: KEPT_TILES_MIB * 2 ** 20,
  weigh: (tiles) => Object.values(tiles).reduce((sum, { length }) => sum + length, 0),
  forMs: 3_600_000,
});

/** `id` tells the maps from all others. One pass makes all the coarse tiles. */
export async function tileOf(
  { grid, id }: { grid: MapGrid; id: string },
  { variable, cells, level, row, column }: AskedTile,
  make: (request: TileRequest) => Promise<Tiles>,
): Promise<Uint8Array> {
  const tile = { level, row, column };
  if (!hasTile(grid, tile)) throw new NotFoundError(`This map has no tile ${tileName(tile)}.`);
  const pass = [id, variable, cells, level >= OVERVIEW_LEVEL ? 'all' : tileName(tile)].join(' ');
  return (await made(pass, () => make({ variable, cells, tile })))[tileName(tile)];
}

export function cellAt(grid: MapGrid, { lat, lon }: { lat: number; lon: number }) {
  const cell = nearestCell(grid)(lat, lon);
  if (cell) return cell;
  throw new NotFoundError(`That is outside this map, whose box is ${boundsOf(grid).join(',')}.`);
}

export function layoutOf(cells: MapGrid, path: string, stamp: string) {
  const [west, , , north] = boundsOf(cells);
  const endpoint = isS3(path) ? customEndpoint() : undefined;
  return {
    ...{ cells, path },
    shape: { west, north, stepDeg: stepDeg(cells), width: cells.width, height: cells.height },
    tiles: { ...TILE, topLevel: topLevel(cells), stamp },
    // The origin alone, since an address may hold a password.
    endpoint: endpoint && new URL(endpoint).origin,
  };
}
