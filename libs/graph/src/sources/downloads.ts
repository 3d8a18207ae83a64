import { isBinned } from '@nearblue/composite';
import { fetchingFor, notYetFetched, settleHolds } from '@nearblue/download';
import { saveDownloads, type Batch, type PeriodJob, type Scene } from '@nearblue/jobs';
import type { Store } from '@nearblue/store';

/** Lets go of the job's downloads that these batches do not need. A dry run records what they lack instead, and gives its key. */
export async function planDownloads(
  store: Store,
  job: PeriodJob,
  batches: readonly Batch[],
): Promise<string | undefined> {
  const fetching = fetchingFor(job);
  if (!fetching) return undefined;
  if (!job.settings.dryRun) {
    await settleHolds(
      store,
      fetching,
      batches.flatMap(({ scenes }) => scenes),
    );
    return undefined;
  }
  const unbinned: Scene[] = [];
  const anyBinned = (await store.list('scenes')).length > 0;
  for (const batch of batches) {
    for (const scene of batch.scenes)
      if (!anyBinned || !(await isBinned(store, batch, scene))) unbinned.push(scene);
  }
  return saveDownloads(store, await notYetFetched(store, unbinned));
}
