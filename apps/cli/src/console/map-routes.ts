// Products as maps. They need the store alone, and a stored overview needs no thread either.
import type { MapCell } from '@nearblue/jobs/api';
import { KEY } from '@nearblue/graph/cleanup';
import { boundsOf, GLOBAL_ROWS, latitudes, longitudes, type MapGrid } from '@nearblue/core/grid';
import { memo } from '@nearblue/core/memo';
import { hasTile, OVERVIEW_LEVEL, overviewKey, tileName } from '@nearblue/publish/tiles';
import { Hono } from 'hono';
import * as z from 'zod';
import { storeOf } from '../options';
import type { Backend } from './backend';
import { notFound, queryOf } from './input';
import { describeMap, stampOf } from './map-product';
import { findVersion, listMaps, type Found } from './map-versions';

const KEPT_TILES_MIB = 128;

const name = z.string().regex(/^\w[\w.+-]{0,199}$/, 'give a name as /api/maps lists it');
const number = z.string().trim().min(1).pipe(z.coerce.number());
const index = number.pipe(z.int().min(0).max(99));
const VERSION = z.object({
  ...{ product: name, sensor: name, grid: name, period: name },
  version: name.default('published'),
});
const TILE = VERSION.extend({
  ...{ variable: name, level: index, row: index, column: index },
  stamp: name.optional(),
});
const CELL = VERSION.extend({
  lat: number.pipe(z.number().min(-90).max(90)),
  lon: number.pipe(z.number().min(-540).max(540)),
});

function cellAt(grid: MapGrid, lat: number, lon: number) {
  const rows = GLOBAL_ROWS[grid.resolution];
  const row = Math.min(rows - 1, Math.floor(((90 - lat) * rows) / 180)) - grid.top;
  const column = (Math.floor(((lon + 180) * rows) / 180) - grid.left + 8 * rows) % (2 * rows);
  if (row < 0 || row >= grid.height || column >= grid.width)
    throw notFound(`That is outside this map, whose box is ${boundsOf(grid).join(',')}.`);
  return { row, column, lat: latitudes(grid)[row], lon: longitudes(grid)[column] };
}

export function mapRoutes({ store, pool, options }: Backend) {
  // A view asks for many tiles and cells of one version at once.
  const versions = memo<Found>({ most: 64, forMs: 5000 });
  const find = (asked: z.infer<typeof VERSION>) =>
    KEY.test(asked.version)
      ? versions(JSON.stringify(VERSION.parse(asked)), () => findVersion(store, asked))
      : findVersion(store, asked);
  const made = memo<Record<string, Uint8Array>>({
    most: KEPT_TILES_MIB * 2 ** 20,
    weigh: (tiles) => Object.values(tiles).reduce((sum, { length }) => sum + length, 0),
    forMs: 3_600_000,
  });

  async function tileOf(found: Found, { variable, level, row, column }: z.infer<typeof TILE>) {
    const [version, tile] = [
      { folder: found.folder, key: found.key },
      { level, row, column },
    ];
    if (!hasTile(found.head.settings.grid, tile))
      throw notFound(`This map has no tile ${tileName(tile)}.`);
    const coarse = level >= OVERVIEW_LEVEL;
    const stored = coarse && (await store.get(overviewKey(version, variable, tileName(tile))));
    if (stored) return stored;
    const pass = overviewKey(version, variable, coarse ? 'all' : tileName(tile)) + stampOf(found);
    const tiles = await made(pass, () =>
      pool.run('makeTiles', storeOf(options), { version, variable, tile }),
    );
    return tiles[tileName(tile)];
  }

  return new Hono()
    .get('/maps', async (c) => c.json(await listMaps(store)))
    .get('/maps/product', async (c) =>
      c.json(await describeMap(store, await findVersion(store, queryOf(c, VERSION)))),
    )
    .get('/maps/tile', async (c) => {
      const asked = queryOf(c, TILE);
      const found = await find(asked);
      const lasting = asked.version === found.key && asked.stamp === stampOf(found);
      return c.body(new Uint8Array(await tileOf(found, asked)), 200, {
        'content-type': 'application/octet-stream',
        'content-encoding': 'gzip',
        ...(lasting && { 'cache-control': 'private, max-age=31536000, immutable' }),
      });
    })
    .get('/maps/cell', async (c) => {
      const asked = queryOf(c, CELL);
      const { folder, key, head } = await find(asked);
      const cell = cellAt(head.settings.grid, asked.lat, asked.lon);
      const input = { version: { folder, key }, ...cell };
      const values = await pool.run('readCell', storeOf(options), input);
      return c.json({ ...cell, values } satisfies MapCell);
    });
}
