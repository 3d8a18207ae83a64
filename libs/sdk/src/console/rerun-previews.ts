// A rerun's plan as the browser shows it, and its start.
import { InputError } from '@nearblue/core/errors';
import type { RecordStatus } from '@nearblue/graph/records';
import { planRerun, type RerunPlan } from '@nearblue/graph/status';
import type { RerunAsked, RerunPreview, StaleProduct, Started } from '@nearblue/jobs/api';
import { keyOf, type Store } from '@nearblue/store';
import { describePlan, listingOf, unseenIn } from '../maps/rerun-plans';
import { surveyAsAsked } from '../maps/status';
import { launchOf } from '../records/record';
import { recordJobs, staleRecords } from '../records/rerun';
import { startJobs } from '../temporal/job-lists';
import { startRun } from '../temporal/launch';
import type { Backend } from './backend';
import { ConflictError } from './errors';

const MOST_LISTED = 200;

export interface StorePlan extends RerunPlan {
  records: RecordStatus[];
}

export const planKey = ({ steps, records }: StorePlan) =>
  keyOf([steps.map(({ job }) => job), records.map(({ spec, needsSource }) => [spec, needsSource])]);

const briefly = ({ record, product, sensor, grid, period, causes, simulated }: StaleProduct) => ({
  ...{ record, product, sensor, grid, period },
  ...{ causes, simulated },
});

export function previewOf(store: Store, plan: StorePlan): RerunPreview {
  const { products, left, batches, downloads } = describePlan(store, plan, plan.records);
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

/** The periods have one run, and each record its own. Gives the first, if there is any. */
export async function startPlan({ withTemporal, options }: Backend, plan: StorePlan) {
  const started: Started[] = [];
  if (plan.steps.length > 0)
    started.push(await withTemporal((cluster) => startJobs(cluster, listingOf(plan))));
  for (const job of recordJobs(plan.records, options))
    started.push(await withTemporal((cluster) => startRun(cluster, launchOf(job))));
  return started.at(0);
}

async function planFor({ store, options, inspect }: Backend, asked: RerunAsked) {
  const { refresh = true, ...typed } = asked;
  const standings = await surveyAsAsked(store, { ...options, typed, refresh }, inspect);
  const records = await staleRecords(store, { ...options, typed, refresh }, { inspect });
  return {
    plan: { ...(await planRerun(store, standings)), records },
    warning: unseenIn(standings),
  };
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
  const started = await startPlan(backend, plan);
  if (started) return started;
  throw new InputError('The plan has nothing to make again.');
}
