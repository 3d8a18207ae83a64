// Shows what is stale and what it takes, and then makes just that again.
import { NO_RESULT, type PeriodResult } from '@nearblue/jobs';
import type { Slot } from '@nearblue/models';
import { planRerun, recordSteps, type Standing } from '@nearblue/graph/status';
import { existingStore, type Store } from '@nearblue/store';
import { countOf, formatBytes } from '@nearblue/core/text';
import { loadWorkers } from '@nearblue/worker';
import { withCluster } from './cluster';
import { storeOf, type Options } from './options';
import { describePlan, listingOf, nameOf, surveyForModel, unseenIn } from './rerun-plans';
import { productLines, surveyAsAsked } from './status';
import { report } from './summary';
import { print, printable, printJson, say } from './terminal';

type RerunOptions = Options & { refresh?: boolean; detach?: boolean };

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
    ...NO_RESULT,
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
  const listing = listingOf(planned);
  const ran =
    listing.jobs.length > 0
      ? await withCluster(
          storeOf(options),
          async (cluster) => (await import('./job-lists')).runJobs(cluster, listing, options),
          () => Promise.all([import('./job-lists'), options.worker && loadWorkers()]),
        )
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
  const standings = await surveyAsAsked(store, options);
  const unseen = unseenIn(standings);
  if (unseen) say(`warning: ${unseen}`);
  return rerunStale(store, standings, options);
}

export async function rerunForModel(options: Options, moved: Slot): Promise<number> {
  const store = await existingStore(storeOf(options));
  return rerunStale(store, await surveyForModel(store, options, moved), options, moved);
}
