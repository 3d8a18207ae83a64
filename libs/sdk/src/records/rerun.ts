// The records that a rerun makes again.
import { surveyRecords, type RecordStatus } from '@nearblue/graph/records';
import type { RecordResult } from '@nearblue/jobs';
import type { Slot } from '@nearblue/models';
import type { Store } from '@nearblue/store';
import type { Options, Settled } from '../caller';
import { contextOf, filterOf } from '../options/selection';
import type { Outcome } from '../outcome';
import { answerRecord, jobFor, runRecord, startRecord } from './record';

export const readRecords = async (store: Store, options: Settled) =>
  surveyRecords(store, {
    ...contextOf(options),
    filter: await filterOf(store, options),
    looks: options.refresh ? 'slow' : 'quick',
  });

/** With `moved`, only those that a model is behind, and only for that cause. Each has just its stale products. */
export async function staleRecords(
  store: Store,
  options: Settled,
  moved?: Slot,
): Promise<RecordStatus[]> {
  const all = moved
    ? await surveyRecords(store, {
        ...contextOf(options, {}),
        filter: { sensor: moved.sensor },
        looks: 'none',
      })
    : await readRecords(store, options);
  const counts = (cause: string) => !moved || cause.startsWith(`model: ${moved.name} `);
  return all
    .map((one) => ({
      ...one,
      needsSource: one.needsSource && !moved,
      products: one.products.filter(({ causes }) => causes.some(counts)),
    }))
    .filter(({ products }) => products.length > 0);
}

export async function rerunRecords(
  stale: readonly RecordStatus[],
  options: Options,
): Promise<Outcome<RecordResult & { record: string }>[]> {
  const outcomes = [];
  for (const { name, spec, needsSource } of stale) {
    if (!spec) continue;
    const job = { ...jobFor(spec, needsSource ? 'all' : 'none', options), spec };
    if (options.detach) await startRecord(job, options);
    else outcomes.push(answerRecord({ record: name, ...(await runRecord(job, options)) }, options));
  }
  return outcomes;
}
