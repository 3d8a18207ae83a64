// `nearblue rerun`. Even its plan is a POST, since the store remembers what planning finds.
import { confirmRerun, previewRerun, type Backend } from '@nearblue/sdk/console';
import { Hono } from 'hono';
import * as z from 'zod';
import { bodyOf } from './input';

const flag = z.string().min(1).max(1000).optional();
const ASKED = z.strictObject({
  sensor: flag,
  period: flag,
  products: flag,
  refresh: z.boolean().optional(),
});

export const rerunRoutes = (backend: Backend) =>
  new Hono()
    .post('/rerun/plan', async (c) => c.json(await previewRerun(backend, await bodyOf(c, ASKED))))
    .post('/rerun', async (c) =>
      c.json(await confirmRerun(backend, await bodyOf(c, ASKED.extend({ key: z.string() })))),
    );
