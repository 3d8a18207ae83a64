import type { BatchRef } from '@nearblue/jobs';
import { continueAsNew } from '@temporalio/workflow';
import { pixels, records } from './activities';
import { upTo } from './fan-out';
import { trackProgress } from './progress';

const ACTIVITIES_AT_ONCE = 32;

export interface BatchJob extends BatchRef {
  store: string;
  /** Each run bins this many groups of scenes and then continues as new, which bounds its history. */
  groupsPerRun: number;
  /** Carried from run to run. */
  binned?: number;
  damaged?: boolean;
}

/** Makes the partial sums of one batch of days. It stops short if a granule turns out to be damaged. */
export async function sumBatch(job: BatchJob): Promise<{ damaged: boolean }> {
  const { store, plan, batch, groupsPerRun, binned = 0 } = job;
  const ref = { plan, batch };
  const progress = trackProgress();
  const scenes = await records.countScenesToBin(store, ref);

  const perGroup = Math.min(8, Math.ceil(scenes / ACTIVITIES_AT_ONCE)) || 1;
  const groups = Math.min(groupsPerRun, Math.ceil((scenes - binned) / perGroup));
  const starts = upTo(groups).map((group) => binned + group * perGroup);
  const outcomes = await progress.stage('binning granules', starts, ACTIVITIES_AT_ONCE, (from) =>
    pixels.binScenes(store, { ...ref, from, to: from + perGroup }),
  );
  const damaged = job.damaged === true || outcomes.some((outcome) => outcome.damaged);
  const reached = binned + groups * perGroup;
  if (reached < scenes) return continueAsNew<typeof sumBatch>({ ...job, binned: reached, damaged });
  if (damaged) return { damaged };

  const tileRows = await records.batchRows(store, ref);
  const rows = await progress.stage('adding up', tileRows, ACTIVITIES_AT_ONCE, (tileRow) =>
    pixels.sumBatchRow(store, { ...ref, tileRow }),
  );
  if (rows.some((row) => row.damaged)) return { damaged: true };
  await records.finishBatch(store, { ...ref, tiles: rows.flatMap(({ tiles }) => tiles) });
  return { damaged: false };
}
