// Products as maps. They need the store alone, and a stored overview needs no thread either.
import { boundsOf, GLOBAL_ROWS, latitudes, longitudes, type MapGrid } from '@nearblue/core/grid';
import { memo } from '@nearblue/core/memo';
import { KEY } from '@nearblue/graph/cleanup';
import type { MapCell, MapPlace } from '@nearblue/jobs/api';
import {
  hasTile,
  OVERVIEW_LEVEL,
  overviewKey,
  storedOverview,
  tileName,
} from '@nearblue/publish/tiles';
import { storeOf } from '../options/values';
import type { Backend } from './backend';
import { NotFoundError } from './errors';
import { describeMap, stampOf } from './map-product';
import { findVersion, listMaps, type Found } from './map-versions';

const KEPT_TILES_MIB = 128;

/** `version` is a key, `published` or `previous`. */
type Asked = MapPlace & { version: string };
type AskedTile = Asked & {
  variable: string;
  level: number;
  row: number;
  column: number;
  stamp?: string;
};

function cellAt(grid: MapGrid, lat: number, lon: number) {
  const rows = GLOBAL_ROWS[grid.resolution];
  const row = Math.min(rows - 1, Math.floor(((90 - lat) * rows) / 180)) - grid.top;
  const column = (Math.floor(((lon + 180) * rows) / 180) - grid.left + 8 * rows) % (2 * rows);
  if (row < 0 || row >= grid.height || column >= grid.width)
    throw new NotFoundError(`That is outside this map, whose box is ${boundsOf(grid).join(',')}.`);
  return { row, column, lat: latitudes(grid)[row], lon: longitudes(grid)[column] };
}

export function mapService({ store, pool, options }: Backend) {
  // A view asks for many tiles and cells of one version at once.
  const versions = memo<Found>({ most: 64, forMs: 5000 });
  const find = ({ product, sensor, grid, period, version }: Asked) => {
    const asked = { product, sensor, grid, period, version };
    return KEY.test(asked.version)
      ? versions(JSON.stringify(asked), () => findVersion(store, asked))
      : findVersion(store, asked);
  };
  const made = memo<Record<string, Uint8Array>>({
    most: KEPT_TILES_MIB * 2 ** 20,
    weigh: (tiles) => Object.values(tiles).reduce((sum, { length }) => sum + length, 0),
    forMs: 3_600_000,
  });

  async function tileOf(found: Found, { variable, level, row, column }: AskedTile) {
    const [version, tile] = [
      { folder: found.folder, key: found.key },
      { level, row, column },
    ];
    if (!hasTile(found.head.settings.grid, tile))
      throw new NotFoundError(`This map has no tile ${tileName(tile)}.`);
    const coarse = level >= OVERVIEW_LEVEL;
    const stored = coarse && (await storedOverview(store, version, variable, tileName(tile)));
    if (stored) return stored;
    const pass = overviewKey(version, variable, coarse ? 'all' : tileName(tile)) + stampOf(found);
    const tiles = await made(pass, () =>
      pool.run('makeTiles', storeOf(options), { version, variable, tile }),
    );
    return tiles[tileName(tile)];
  }

  return {
    list: () => listMaps(store),
    describe: async (asked: Asked) => describeMap(store, await findVersion(store, asked)),
    /** `lasting` is whether the same request will always get these bytes. */
    async tile(asked: AskedTile) {
      const found = await find(asked);
      const lasting = asked.version === found.key && asked.stamp === stampOf(found);
      return { gzipped: await tileOf(found, asked), lasting };
    },
    async cell(asked: Asked & { lat: number; lon: number }): Promise<MapCell> {
      const { folder, key, head } = await find(asked);
      const cell = cellAt(head.settings.grid, asked.lat, asked.lon);
      const input = { version: { folder, key }, ...cell };
      return { ...cell, values: await pool.run('readCell', storeOf(options), input) };
    },
  };
}
