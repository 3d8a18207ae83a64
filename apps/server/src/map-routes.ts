import { mapService, type Backend } from '@nearblue/sdk/console';
import { Hono } from 'hono';
import * as z from 'zod';
import { queryOf } from './input';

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

export function mapRoutes(backend: Backend) {
  const maps = mapService(backend);
  return new Hono()
    .get('/maps', async (c) => c.json(await maps.list()))
    .get('/maps/product', async (c) => c.json(await maps.describe(queryOf(c, VERSION))))
    .get('/maps/tile', async (c) => {
      const { gzipped, lasting } = await maps.tile(queryOf(c, TILE));
      return c.body(new Uint8Array(gzipped), 200, {
        'content-type': 'application/octet-stream',
        'content-encoding': 'gzip',
        ...(lasting && { 'cache-control': 'private, max-age=31536000, immutable' }),
      });
    })
    .get('/maps/cell', async (c) => c.json(await maps.cell(queryOf(c, CELL))));
}
