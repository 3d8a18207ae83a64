import { isBinned } from '@nearblue/composite';
import { fetchingFor, notYetFetched, settleHolds } from '@nearblue/download';
import {
  EARTHDATA,
  type Batch,
  type Downloads,
  type PeriodJob,
  type Scene,
  type Settings,
} from '@nearblue/jobs';
import { keyOf, putRecord, type Store } from '@nearblue/store';

/** S3 has no limit of politeness, so this is set by the working space alone. */
const LANES_ON_S3 = 4;

/** One lane more than there are connections keeps them busy while a group is binned. */
export function lanesFor({ earthdata, source }: Settings): number | undefined {
  if (!earthdata) return undefined;
  const onS3 = source !== EARTHDATA || earthdata.directS3;
  return Math.max(earthdata.connections + 1, onS3 ? LANES_ON_S3 : 0);
}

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
  const downloads: Downloads = {
    files: (await notYetFetched(store, unbinned)).map(({ path, size }) => ({ file: path, size })),
  };
  const key = `reports/${keyOf(downloads)}.json`;
  await putRecord(store, key, downloads);
  return key;
}
