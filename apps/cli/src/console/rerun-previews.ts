// A rerun's plan as the browser shows it, and its start.
import type { RerunPreview, StaleProduct, Started } from '@nearblue/jobs/api';
import type { RerunPlan } from '@nearblue/graph/status';
import { keyOf, type Store } from '@nearblue/store';
import { HTTPException } from 'hono/http-exception';
import { startJobs } from '../job-lists';
import { describePlan, listingOf } from '../rerun-plans';
import type { Backend } from './backend';

const MOST_LISTED = 200;

/** What was confirmed is no longer so. */
export const outdated = (message: string) => new HTTPException(409, { message });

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
