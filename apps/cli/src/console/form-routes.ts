// The forms, and new runs. A check is a POST, since it looks for the folders that it is given.
import type { CheckedJob, Forms, RunPreview, Started } from '@nearblue/jobs/api';
import { Hono } from 'hono';
import * as z from 'zod';
import { findConfig } from '../config';
import { startOrJoin } from '../launch';
import { reprocessLaunch } from '../run-workflow';
import type { Backend } from './backend';
import { checking } from './form-faults';
import { fieldsFor } from './form-fields';
import { FLAGS, TEXT } from './form-flags';
import { runFrom, standardFor, understandRun } from './form-jobs';
import { bodyOf, queryOf } from './input';
import { planOf, resultsOf } from './run-preview';
import { scheduleRoutes } from './schedule-routes';

const RUN_FORM = z.strictObject({ flags: FLAGS, dryRun: z.boolean().optional() });

export function formRoutes(backend: Backend) {
  const { options, store, withTemporal } = backend;
  return new Hono()
    .get('/forms', (c) =>
      c.json({
        run: fieldsFor('reprocess', options),
        schedule: fieldsFor('schedule create', options),
        settingsFile: findConfig(options.config),
      } satisfies Forms),
    )
    .post('/runs/check', async (c) => {
      const { flags } = await bodyOf(c, RUN_FORM);
      return c.json({
        ...(await checking(flags, () => understandRun(flags, options))),
        standardProducts: standardFor(flags, options),
      } satisfies CheckedJob);
    })
    .post('/runs', async (c) => {
      const { flags, dryRun } = await bodyOf(c, RUN_FORM);
      const launch = reprocessLaunch(runFrom(flags, options, dryRun).request);
      const { joined } = await withTemporal((cluster) => startOrJoin(cluster, launch));
      return c.json({ run: launch.workflowId, joined } satisfies Started);
    })
    .get('/runs/preview', async (c) => {
      const { id } = queryOf(c, z.object({ id: TEXT.min(1) }));
      const results = await withTemporal((cluster) => resultsOf(cluster, id));
      return c.json({ plan: results && (await planOf(store, results)) } satisfies RunPreview);
    })
    .route('/', scheduleRoutes(backend));
}
