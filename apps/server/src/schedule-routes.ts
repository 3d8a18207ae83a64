import { scheduleService, type Backend } from '@nearblue/sdk/console';
import { Hono, type Context } from 'hono';
import * as z from 'zod';
import { bodyOf, FLAGS, queryOf, TEXT } from './input';

const FORM = z.strictObject({
  flags: FLAGS,
  edit: z.boolean().optional(),
  revision: TEXT.optional(),
});
const NAMED = z.strictObject({ name: TEXT });
const BACKFILL = NAMED.extend({ period: TEXT.optional() });

export function scheduleRoutes(backend: Backend) {
  const schedules = scheduleService(backend);
  const changing = (change: 'pause' | 'unpause' | 'delete') => async (c: Context) => {
    await schedules.change((await bodyOf(c, NAMED)).name, change);
    return c.json({});
  };
  return new Hono()
    .get('/schedules', async (c) => c.json(await schedules.list()))
    .post('/schedules/check', async (c) => c.json(await schedules.check(await bodyOf(c, FORM))))
    .post('/schedules', async (c) => c.json(await schedules.save(await bodyOf(c, FORM))))
    .get('/schedule', async (c) => c.json(await schedules.settings(queryOf(c, NAMED).name)))
    .post('/schedule/pause', changing('pause'))
    .post('/schedule/resume', changing('unpause'))
    .post('/schedule/delete', changing('delete'))
    .post('/schedule/trigger', async (c) =>
      c.json(await schedules.trigger((await bodyOf(c, NAMED)).name)),
    )
    .post('/schedule/backfill/check', async (c) =>
      c.json(await schedules.checkBackfill(await bodyOf(c, BACKFILL))),
    )
    .post('/schedule/backfill', async (c) =>
      c.json(await schedules.backfill(await bodyOf(c, BACKFILL))),
    );
}
