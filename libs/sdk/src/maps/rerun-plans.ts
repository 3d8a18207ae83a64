// What a rerun would make, for the command line and the console alike.
import { countOf } from '@nearblue/core/text';
import type { RecordStatus } from '@nearblue/graph/records';
import {
  statusOf,
  surveyProducts,
  type ProductStatus,
  type RerunPlan,
  type Assessment,
  type Survey,
} from '@nearblue/graph/status';
import type { Slot } from '@nearblue/models';
import { keyOf, type Store } from '@nearblue/store';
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

/** Products with different methods are made by different jobs, of which only the first sums their batches. */
function batchesIn(steps: RerunPlan['steps']): number {
  const counts = new Map<string, number>();
  for (const { job, batches } of steps) {
    const { sensor, source, level, resolution, bbox, flags, allowFlags, retrievePer } =
      job.settings;
    const summed = [sensor, source, level, resolution, bbox, flags, allowFlags, retrievePer];
    const id = keyOf([summed, job.period, job.subject.variable]);
    counts.set(id, Math.max(batches, counts.get(id) ?? 0));
  }
  return [...counts.values()].reduce((sum, count) => sum + count, 0);
}

export function describePlan(
  store: Store,
  { steps, left }: RerunPlan,
  records: readonly RecordStatus[],
) {
  const files = new Map(steps.flatMap(({ downloads }) => downloads.map((one) => [one.file, one])));
  const remade: { products: ProductStatus[]; needsSource: boolean }[] = [
    ...steps.map(({ products, job }) => ({
      products: products.map((one) => statusOf(store, one)),
      needsSource: !job.stored,
    })),
    ...records.filter(({ spec }) => spec),
  ];
  return {
    products: remade.flatMap(({ products, needsSource }) =>
      products.map((one) => ({ ...one, from: needsSource ? 'source' : 'store' })),
    ),
    batches: batchesIn(steps),
    downloads: totalOf([...files.values()]),
    left: [
      ...left.map(({ standing, reason }) => ({ ...statusOf(store, standing), reason })),
      ...records
        .flatMap(({ spec, products }) => (spec ? [] : products))
        .map((one) => ({ ...one, reason: one.causes[0] })),
    ],
  };
}

export const listingOf = ({ steps }: RerunPlan): Listing => ({
  name: 'rerun',
  summary: `Rerun ${countOf(steps.flatMap(({ products }) => products).length, 'product')}`,
  jobs: steps.map(({ job }) => job),
});
