// The records that a rerun makes again.
import { surveyRecords, type RecordStatus } from '@nearblue/graph/records';
import type { Survey } from '@nearblue/graph/status';
import type { RecordJob, RecordResult } from '@nearblue/jobs';
import type { Slot } from '@nearblue/models';
import type { Store } from '@nearblue/store';
import type { Options, Settled } from '../caller';
import { contextOf, filterOf } from '../options/selection';
import type { Outcome } from '../outcome';
import { answerRecord, jobFor, runRecord, startRecord } from './record';

export const readRecords = async (store: Store, options: Settled, inspect?: Survey['inspect']) =>
  surveyRecords(store, {
    ...contextOf(options),
    filter: await filterOf(store, options),
    looks: options.refresh ? 'slow' : 'quick',
    inspect,
  });

/** With `moved`, only those that a model is behind, and only for that cause. Each has just its stale products. */
export async function staleRecords(
  store: Store,
  options: Settled,
  { moved, inspect }: { moved?: Slot } & Pick<Survey, 'inspect'>,
): Promise<RecordStatus[]> {
  const all = moved
    ? await surveyRecords(store, {
        ...contextOf(options, {}),
        filter: { sensor: moved.sensor },
        looks: 'none',
      })
    : await readRecords(store, options, inspect);
  const counts = (cause: string) => !moved || cause.startsWith(`model: ${moved.name} `);
  return all
    .map((one) => ({
      ...one,
      needsSource: one.needsSource && !moved,
      products: one.products.filter(({ causes }) => causes.some(counts)),
    }))
    .filter(({ products }) => products.length > 0);
}

/** A record that cannot be read has none. */
export const recordJobs = (stale: readonly RecordStatus[], options: Options): RecordJob[] =>
  stale.flatMap(({ spec, needsSource }) =>
    spec ? { ...jobFor(spec, needsSource ? 'all' : 'none', options), spec } : [],
  );

export async function rerunRecords(
  stale: readonly RecordStatus[],
  options: Options,
): Promise<Outcome<RecordResult & { record: string }>[]> {
  const outcomes = [];
  for (const job of recordJobs(stale, options)) {
    if (options.detach) await startRecord(job, options);
    else
      outcomes.push(
        answerRecord({ record: job.record, ...(await runRecord(job, options)) }, options),
      );
  }
  return outcomes;
}
