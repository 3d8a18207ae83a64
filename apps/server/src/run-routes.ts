import { runService, type Backend } from '@nearblue/sdk/console';
import { Hono } from 'hono';
import * as z from 'zod';
import { bodyOf, queryOf } from './input';

const NAMED = z.object({ id: z.string().min(1).max(1000) });
const LISTING = z.object({ limit: z.coerce.number().int().min(1).max(500).default(50) });

export function runRoutes(backend: Backend) {
  const runs = runService(backend);
  return new Hono()
    .get('/runs', async (c) => c.json({ runs: await runs.list(queryOf(c, LISTING).limit) }))
    .get('/run', async (c) => c.json(await runs.report(queryOf(c, NAMED).id)))
    .post('/run/cancel', async (c) => c.json(await runs.cancel((await bodyOf(c, NAMED)).id)))
    .post('/run/retry', async (c) => c.json(await runs.retry((await bodyOf(c, NAMED)).id)));
}
