// Shows what is stale and what it takes, and then makes just that again.
import { countOf, formatBytes } from '@nearblue/core/text';
import type { RecordStatus } from '@nearblue/graph/records';
import { planRerun, recordSteps, type Assessment } from '@nearblue/graph/status';
import { NO_RESULT, type PeriodResult, type RecordResult } from '@nearblue/jobs';
import type { Slot } from '@nearblue/models';
import { RECORDS } from '@nearblue/record';
import { existingStore, forReading, type Store } from '@nearblue/store';
import { loadWorkers } from '@nearblue/worker';
import type { Options } from '../caller';
import { storeOf } from '../options/values';
import { answer, type Outcome } from '../outcome';
import { withCluster } from '../temporal/cluster';
import { describePlan, listingOf, nameOf, surveyForModel, unseenIn } from './rerun-plans';
import { productLines, surveyAsAsked } from './status';
import { report, type Summary } from './summary';

type Plan = ReturnType<typeof describePlan>;

function planLines({ products, batches, downloads, left }: Plan): string[] {
  if (products.length === 0)
    return [left.length > 0 ? 'Nothing can be made again.' : 'Nothing is stale.'];
  return [
    ...productLines(products),
    `To make again: ${countOf(products.length, 'product')}. Batches of days to sum: ${batches}. To download: ${countOf(downloads.granules, 'file')}, ${formatBytes(downloads.bytes)}.`,
  ];
}

/** A dry run's products are those of its plan, and it has looked at no granule. */
export interface Rerun extends Partial<Omit<Summary, 'products' | 'batches'>> {
  products: (Summary['products'][number] | (Plan['products'][number] & { status: 'planned' }))[];
  batches: { built: number; reused?: number };
  run?: string;
  plan: Plan;
  /** What became of each stale record. */
  records?: (RecordResult & { record: string })[];
}

async function rerunStale(
  store: Store,
  survey: () => Promise<readonly Assessment[]>,
  options: Options,
  records: readonly RecordStatus[],
  earlier?: PeriodResult[],
): Promise<Outcome<Rerun>> {
  const planned = await planRerun(store, await survey());
  const plan = describePlan(store, planned, records);
  options.show(planLines(plan));
  const refusals = planned.left.map(({ standing, reason }): PeriodResult => ({
    ...NO_RESULT,
    error: { message: `${nameOf(standing)} stays stale: ${reason}`, badInput: false },
  }));
  if (options.dryRun) {
    for (const { error } of refusals) options.say(`warning: ${error?.message ?? ''}`);
    const products = plan.products.map((product) => ({ ...product, status: 'planned' as const }));
    return answer(
      { products, batches: { built: plan.batches }, downloads: plan.downloads, plan },
      [],
    );
  }
  const listing = listingOf(planned);
  const ran =
    listing.jobs.length > 0
      ? await withCluster(
          options,
          storeOf(options),
          async (cluster) =>
            (await import('../temporal/job-lists')).runJobs(cluster, listing, options),
          () => Promise.all([import('../temporal/job-lists'), options.worker && loadWorkers()]),
        )
      : undefined;
  const results = ran?.results ?? [];
  await recordSteps(
    store,
    planned.steps.filter((_, i) => i < results.length && !results[i].error),
  );
  if (earlier || !results.some(({ error }) => error?.lostInput))
    return report(store, [...(earlier ?? []), ...results, ...refusals], options, {
      run: ran?.run,
      plan,
    });
  // Something that was to be read from the store proved damaged, and must now come from its source.
  const done = results.map((one) => (one.error ? { ...NO_RESULT, repairs: one.repairs } : one));
  return rerunStale(store, survey, options, records, done);
}

/** The periods' products, and then the records. */
async function rerunAll(
  store: Store,
  survey: () => Promise<readonly Assessment[]>,
  options: Options,
  moved?: Slot,
): Promise<Outcome<Rerun>> {
  const records =
    (await store.folders(RECORDS)).length > 0 ? await import('../records/rerun') : undefined;
  const stale = (await records?.staleRecords(store, options, { moved })) ?? [];
  const outcome = await rerunStale(store, survey, options, stale);
  if (!records || stale.length === 0 || options.dryRun) return outcome;
  const made = await records.rerunRecords(stale, options);
  const unread = stale.flatMap(({ name, spec, products }) =>
    spec ? [] : `The record ${name} stays stale: ${products[0].causes[0]}`,
  );
  const messages = [
    ...[outcome, ...made].flatMap(({ failure }) => failure?.messages ?? []),
    ...unread,
  ];
  return answer(
    {
      ...outcome.result,
      records: made.map(({ result }) => result),
      errors: messages.length > 0 ? messages : undefined,
    },
    [
      ...outcome.lines,
      ...made.flatMap(({ result, lines }) => ['', `The record ${result.record}:`, ...lines]),
    ],
    messages.length > 0 ? { messages, badInput: outcome.failure?.badInput ?? false } : undefined,
  );
}

async function storeFor(options: Options): Promise<Store> {
  const store = await existingStore(storeOf(options), { writes: !options.dryRun });
  return options.dryRun ? forReading(store) : store;
}

export async function rerun(options: Options) {
  const store = await storeFor(options);
  const survey = async () => {
    const standings = await surveyAsAsked(store, options);
    const unseen = unseenIn(standings);
    if (unseen) options.sayOnce(`warning: ${unseen}`);
    return standings;
  };
  return rerunAll(store, survey, options);
}

export async function rerunForModel(options: Options, moved: Slot) {
  const store = await storeFor(options);
  return rerunAll(store, () => surveyForModel(store, options, moved), options, moved);
}
