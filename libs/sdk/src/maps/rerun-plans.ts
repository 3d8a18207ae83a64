// What a rerun would make, for the command line and the console alike.
import { countOf } from '@nearblue/core/text';
import {
  statusOf,
  surveyProducts,
  type RerunPlan,
  type Assessment,
  type Survey,
} from '@nearblue/graph/status';
import type { Slot } from '@nearblue/models';
import type { Store } from '@nearblue/store';
import type { Settled } from '../caller';
import { contextOf } from '../options/selection';
import type { Listing } from '../temporal/job-lists';
import { totalOf } from './summary';

export const nameOf = ({ place }: Assessment) =>
  `${place.product} ${place.sensor} ${place.grid} ${place.period}`;

/** Only what the model is behind, and only for that cause: news of granules waits for a plain rerun. */
export async function surveyForModel(
  store: Store,
  options: Settled,
  { name, sensor }: Slot,
): Promise<Assessment[]> {
  const survey: Survey = { ...contextOf(options, {}), filter: { sensor }, looks: 'none' };
  return (await surveyProducts(store, survey)).map((standing) => ({
    ...standing,
    causes: standing.causes.filter(
      ({ kind, detail }) => kind === 'model' && detail.startsWith(`${name} `),
    ),
  }));
}

/** Of the products that seem current, but whose source could not be compared with them. */
export function unseenIn(standings: readonly Assessment[]): string | undefined {
  const unseen = standings.filter(({ causes, obstacle }) => obstacle && causes.length === 0);
  if (unseen.length === 0) return undefined;
  return `${nameOf(unseen[0])}${unseen.length > 1 ? ` and ${unseen.length - 1} more` : ''}: ${unseen[0].obstacle ?? ''}`;
}

export function describePlan(store: Store, { steps, left }: RerunPlan) {
  return {
    products: steps.flatMap(({ products, job }) =>
      products.map((one) => ({ ...statusOf(store, one), from: job.stored ? 'store' : 'source' })),
    ),
    batches: steps.reduce((sum, { batches }) => sum + batches, 0),
    downloads: totalOf(steps.flatMap(({ downloads }) => downloads)),
    left: left.map(({ standing, reason }) => ({ ...statusOf(store, standing), reason })),
  };
}

export const listingOf = ({ steps }: RerunPlan): Listing => ({
  name: 'rerun',
  summary: `Rerun ${countOf(steps.flatMap(({ products }) => products).length, 'product')}`,
  jobs: steps.map(({ job }) => job),
});
