import { recordMapService, recordService, trendRuns, type Backend } from '@nearblue/sdk/console';
import { Hono } from 'hono';
import * as z from 'zod';
import { bodyOf, FLAGS, queryOf } from './input';
import { NAME, POSITION, sendTile, TILE } from './map-input';

const MOST_CORNERS = 200;

const FORM = z.strictObject({ flags: FLAGS });
const TREND = z.strictObject({ name: NAME, of: NAME });
const VARIABLE = z.object({ name: NAME, of: NAME.optional() });
const MAP = VARIABLE.extend({
  view: z.enum(['values', 'climatology', 'anomaly', 'trend']).default('values'),
  ...{ step: NAME.optional(), version: NAME.optional() },
});
const [MAP_TILE, CELL] = [MAP.extend(TILE), MAP.extend(POSITION)];
const SERIES = VARIABLE.extend({
  points: z
    .string()
    .transform((text) => text.split(';').map((point) => point.split(',')))
    .pipe(
      z
        .array(z.tuple([POSITION.lat, POSITION.lon]))
        .max(MOST_CORNERS, `give at most ${MOST_CORNERS} corners`)
        .refine(({ length }) => length !== 2, 'give one point, or three or more corners'),
    ),
  goodOnly: z.stringbool().default(false),
});

export function recordRoutes(backend: Backend) {
  const [records, trends] = [recordService(backend), trendRuns(backend)];
  const maps = recordMapService(backend, trends);
  return new Hono()
    .get('/records', async (c) => c.json(await records.list()))
    .post('/records/check', async (c) => c.json(await records.check((await bodyOf(c, FORM)).flags)))
    .post('/records', async (c) => c.json(await records.start((await bodyOf(c, FORM)).flags)))
    .post('/records/trend', async (c) => {
      const { name, of } = await bodyOf(c, TREND);
      await trends.start(name, of);
      return c.json({});
    })
    .get('/records/map', async (c) => c.json(await maps.describe(queryOf(c, MAP))))
    .get('/records/tile', async (c) => sendTile(c, await maps.tile(queryOf(c, MAP_TILE))))
    .get('/records/cell', async (c) => c.json(await maps.cell(queryOf(c, CELL))))
    .get('/records/series', async (c) => c.json((await maps.series(queryOf(c, SERIES))).series))
    .get('/records/series.csv', async (c) => {
      const asked = queryOf(c, SERIES);
      const { csv, series } = await maps.series(asked);
      return c.body(csv, 200, {
        'content-type': 'text/csv; charset=utf-8',
        'content-disposition': `attachment; filename="${asked.name}-${series.variable}.csv"`,
      });
    });
}
