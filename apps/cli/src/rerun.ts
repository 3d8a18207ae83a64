// Shows what is stale and what it takes, and then makes just that again.
import type { PeriodResult } from '@nearblue/jobs';
import type { Slot } from '@nearblue/models';
import {
  planRerun,
  recordSteps,
  statusOf,
  surveyProducts,
  type RerunPlan,
  type Standing,
  type Survey,
} from '@nearblue/status';
import { existingStore, type Store } from '@nearblue/store';
import { countOf, formatBytes } from '@nearblue/text';
import { withCluster } from './cluster';
import { runJobs } from './job-lists';
import { storeOf, type Options } from './request';
import { contextOf, filterOf } from './selection';
import { productLines } from './status';
import { report, totalOf } from './summary';
import { print, printable, printJson, say } from './terminal';

type RerunOptions = Options & { refresh?: boolean; detach?: boolean };

const nameOf = ({ place }: Standing) =>
  `${place.product} ${place.sensor} ${place.grid} ${place.period}`;

function describePlan(store: Store, { steps, left }: RerunPlan) {
  return {
    products: steps.flatMap(({ products, job }) =>
      products.map((one) => ({ ...statusOf(store, one), from: job.stored ? 'store' : 'source' })),
    ),
    batches: steps.reduce((sum, { batches }) => sum + batches, 0),
    downloads: totalOf(steps.flatMap(({ downloads }) => downloads)),
    left: left.map(({ standing, reason }) => ({ ...statusOf(store, standing), reason })),
  };
}

function showPlan(
  { products, batches, downloads, left }: ReturnType<typeof describePlan>,
  { json }: Options,
): void {
  const lines =
    products.length === 0
      ? [left.length > 0 ? 'Nothing can be made again.' : 'Nothing is stale.']
      : [
          ...productLines(products),
          `To make again: ${countOf(products.length, 'product')}. Batches of days to sum: ${batches}. To download: ${countOf(downloads.granules, 'file')}, ${formatBytes(downloads.bytes)}.`,
        ];
  for (const line of lines.map((text) => text.trimEnd())) {
    if (json) say(line);
    else print(printable(line));
  }
}

async function rerunStale(
  store: Store,
  standings: readonly Standing[],
  options: RerunOptions,
  more: object = {},
): Promise<number> {
  const planned = await planRerun(store, standings);
  const plan = describePlan(store, planned);
  showPlan(plan, options);
  const refusals = planned.left.map(({ standing, reason }): PeriodResult => ({
    products: [],
    batches: { built: 0, reused: 0 },
    error: { message: `${nameOf(standing)} stays stale: ${reason}`, badInput: false },
  }));
  if (options.dryRun) {
    for (const { error } of refusals) say(`warning: ${error?.message ?? ''}`);
    const products = plan.products.map((product) => ({ ...product, status: 'planned' }));
    if (options.json)
      printJson({
        ...more,
        products,
        batches: { built: plan.batches },
        downloads: plan.downloads,
        plan,
      });
    return 0;
  }
  const jobs = planned.steps.map(({ job }) => job);
  const listing = {
    name: 'rerun',
    summary: `Rerun ${countOf(plan.products.length, 'product')}`,
    jobs,
  };
  const ran =
    jobs.length > 0
      ? await withCluster(storeOf(options), (cluster) => runJobs(cluster, listing, options))
      : undefined;
  const results = ran?.results ?? [];
  await recordSteps(
    store,
    planned.steps.filter((_, i) => i < results.length && !results[i].error),
  );
  return report(store, [...results, ...refusals], options, {
    ...more,
    run: ran?.run,
    plan,
  });
}

export async function rerun(options: RerunOptions): Promise<number> {
  const store = await existingStore(storeOf(options));
  const looks = options.refresh ? 'slow' : 'quick';
  const standings = await surveyProducts(store, {
    ...contextOf(options),
    filter: await filterOf(store, options),
    looks,
  });
  const unseen = standings.filter(({ causes, obstacle }) => obstacle && causes.length === 0);
  if (unseen.length > 0)
    say(
      `warning: ${nameOf(unseen[0])}${unseen.length > 1 ? ` and ${unseen.length - 1} more` : ''}: ${unseen[0].obstacle ?? ''}`,
    );
  return rerunStale(store, standings, options);
}

/** Only what the model is behind, and only for that cause: news of granules waits for a plain rerun. */
export async function rerunForModel(options: Options, moved: Slot): Promise<number> {
  const store = await existingStore(storeOf(options));
  const survey: Survey = {
    ...contextOf(options, {}),
    filter: { sensor: moved.sensor },
    looks: 'none',
  };
  const standings = (await surveyProducts(store, survey)).map((standing) => ({
    ...standing,
    causes: standing.causes.filter(
      ({ kind, detail }) => kind === 'model' && detail.startsWith(`${moved.name} `),
    ),
  }));
  return rerunStale(store, standings, options, moved);
}
