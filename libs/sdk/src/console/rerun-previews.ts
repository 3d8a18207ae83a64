// A rerun's plan as the browser shows it, and its start.
import { InputError } from '@nearblue/core/errors';
import { planRerun, type RerunPlan } from '@nearblue/graph/status';
import type { RerunAsked, RerunPreview, StaleProduct, Started } from '@nearblue/jobs/api';
import { keyOf, type Store } from '@nearblue/store';
import { describePlan, listingOf, unseenIn } from '../maps/rerun-plans';
import { surveyAsAsked } from '../maps/status';
import { startJobs } from '../temporal/job-lists';
import type { Backend } from './backend';
import { ConflictError } from './errors';

const MOST_LISTED = 200;

export const planKey = ({ steps }: RerunPlan) => keyOf(steps.map(({ job }) => job));

const briefly = ({ product, sensor, grid, period, causes, simulated }: StaleProduct) => ({
  ...{ product, sensor, grid, period },
  ...{ causes, simulated },
});

export function previewOf(store: Store, plan: RerunPlan): RerunPreview {
  const { products, left, batches, downloads } = describePlan(store, plan);
  return {
    key: planKey(plan),
    products: products.slice(0, MOST_LISTED).map((one) => ({ ...briefly(one), from: one.from })),
    left: left.slice(0, MOST_LISTED).map((one) => ({ ...briefly(one), reason: one.reason })),
    counts: {
      products: products.length,
      left: left.length,
      batches,
      files: downloads.granules,
      bytes: downloads.bytes,
    },
  };
}

export const startPlan = ({ withTemporal }: Backend, plan: RerunPlan): Promise<Started> =>
  withTemporal((cluster) => startJobs(cluster, listingOf(plan)));

async function planFor({ store, options, inspect }: Backend, asked: RerunAsked) {
  const { refresh = true, ...typed } = asked;
  const standings = await surveyAsAsked(store, { ...options, typed, refresh }, inspect);
  return { plan: await planRerun(store, standings), warning: unseenIn(standings) };
}

export async function previewRerun(backend: Backend, asked: RerunAsked): Promise<RerunPreview> {
  const { plan, warning } = await planFor(backend, asked);
  return { ...previewOf(backend.store, plan), warning };
}

export async function confirmRerun(
  backend: Backend,
  { key, ...asked }: RerunAsked & { key: string },
) {
  const { plan } = await planFor(backend, asked);
  if (planKey(plan) !== key)
    throw new ConflictError(
      'The plan has changed since it was shown, so nothing was started. Look at the new one.',
    );
  if (plan.steps.length === 0) throw new InputError('The plan has nothing to make again.');
  return startPlan(backend, plan);
}
