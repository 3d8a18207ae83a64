import { overviewService, type Backend } from '@nearblue/sdk/console';
import { Hono } from 'hono';
import * as z from 'zod';
import { bodyOf, queryOf } from './input';

const CELL = z.object({ sensor: z.string(), period: z.string() });
const ATTEMPT = CELL.extend({ run: z.string() });

export function overviewRoutes(backend: Backend) {
  const overview = overviewService(backend);
  return new Hono()
    .get('/overview', async (c) => c.json(await overview.boards()))
    .get('/overview/cell', async (c) => c.json(await overview.cell(queryOf(c, CELL))))
    .post('/overview/dismiss', async (c) =>
      c.json(await overview.dismiss(await bodyOf(c, ATTEMPT))),
    )
    .get('/queues', async (c) => c.json({ queues: await overview.queues() }));
}
