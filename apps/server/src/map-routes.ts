import { mapService, type Backend } from '@nearblue/sdk/console';
import { Hono } from 'hono';
import * as z from 'zod';
import { queryOf } from './input';
import { NAME, POSITION, sendTile, TILE } from './map-input';

const VERSION = z.object({
  ...{ product: NAME, sensor: NAME, grid: NAME, period: NAME },
  version: NAME.default('published'),
});
const [MAP_TILE, CELL] = [VERSION.extend(TILE), VERSION.extend(POSITION)];

export function mapRoutes(backend: Backend) {
  const maps = mapService(backend);
  return new Hono()
    .get('/maps', async (c) => c.json(await maps.list()))
    .get('/maps/product', async (c) => c.json(await maps.describe(queryOf(c, VERSION))))
    .get('/maps/tile', async (c) => sendTile(c, await maps.tile(queryOf(c, MAP_TILE))))
    .get('/maps/cell', async (c) => c.json(await maps.cell(queryOf(c, CELL))));
}
