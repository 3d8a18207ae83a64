// The forms, and new runs. A check is a POST, since it looks for the folders that it is given.
import { formService, type Backend } from '@nearblue/sdk/console';
import { Hono } from 'hono';
import * as z from 'zod';
import { bodyOf, FLAGS, queryOf, TEXT } from './input';

const RUN_FORM = z.strictObject({ flags: FLAGS, dryRun: z.boolean().optional() });

export function formRoutes(backend: Backend) {
  const forms = formService(backend);
  return new Hono()
    .get('/forms', (c) => c.json(forms.forms()))
    .post('/runs/check', async (c) => c.json(await forms.check(await bodyOf(c, RUN_FORM))))
    .post('/runs', async (c) => c.json(await forms.start(await bodyOf(c, RUN_FORM))))
    .get('/runs/preview', async (c) =>
      c.json(await forms.preview(queryOf(c, z.object({ id: TEXT.min(1) })).id)),
    );
}
