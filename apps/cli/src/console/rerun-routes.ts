// `nearblue rerun`. Even its plan is a POST, since the store remembers what planning finds.
import type { RerunAsked, RerunPreview } from '@nearblue/jobs/api';
import { InputError } from '@nearblue/core/errors';
import { planRerun } from '@nearblue/graph/status';
import { Hono } from 'hono';
import * as z from 'zod';
import { unseenIn } from '../rerun-plans';
import { surveyAsAsked } from '../status';
import type { Backend } from './backend';
import { bodyOf } from './input';
import { outdated, planKey, previewOf, startPlan } from './rerun-previews';

const flag = z.string().min(1).max(1000).optional();
const ASKED = z.strictObject({
  sensor: flag,
  period: flag,
  products: flag,
  refresh: z.boolean().optional(),
});

async function planFor({ store, options, inspect }: Backend, asked: RerunAsked) {
  const { refresh = true, ...typed } = asked;
  const standings = await surveyAsAsked(store, { ...options, typed, refresh }, inspect);
  return { plan: await planRerun(store, standings), warning: unseenIn(standings) };
}

export const rerunRoutes = (backend: Backend) =>
  new Hono()
    .post('/rerun/plan', async (c) => {
      const { plan, warning } = await planFor(backend, await bodyOf(c, ASKED));
      return c.json({ ...previewOf(backend.store, plan), warning } satisfies RerunPreview);
    })
    .post('/rerun', async (c) => {
      const { key, ...asked } = await bodyOf(c, ASKED.extend({ key: z.string() }));
      const { plan } = await planFor(backend, asked);
      if (planKey(plan) !== key)
        throw outdated(
          'The plan has changed since it was shown, so nothing was started. Look at the new one.',
        );
      if (plan.steps.length === 0) throw new InputError('The plan has nothing to make again.');
      return c.json(await startPlan(backend, plan));
    });
