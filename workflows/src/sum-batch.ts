import type { NodeRef, SceneRange } from '@nearblue/jobs';
import { continueAsNew } from '@temporalio/workflow';
import { downloads, pixels, records } from './activities';
import { upTo } from './fan-out';
import { trackProgress } from './progress';

const ACTIVITIES_AT_ONCE = 32;

export interface BatchJob {
  store: string;
  ref: NodeRef;
  /** Each run bins this many groups of scenes and then continues as new, which bounds its history. */
  groupsPerRun: number;
  /** Set when granules must be downloaded. So many groups are on hand at once, which bounds the space they take. */
  downloadLanes?: number;
  /** Carried from run to run. */
  binned?: number;
  damaged?: boolean;
}

async function fetchAndBin(store: string, group: SceneRange): Promise<{ damaged: boolean }> {
  const fetched = await downloads.fetchScenes(store, group);
  const binned = fetched.toBin ? await pixels.binScenes(store, group) : fetched;
  return { damaged: fetched.damaged || binned.damaged };
}

/** Makes the partial sums of one batch of days. It stops short if a granule turns out to be damaged. */
export async function sumBatch(job: BatchJob): Promise<{ damaged: boolean }> {
  const { store, ref, groupsPerRun, downloadLanes, binned = 0 } = job;
  const progress = trackProgress();
  const how = downloadLanes
    ? {
        stage: 'downloading granules',
        lanes: downloadLanes,
        most: 4,
        count: records.countScenes,
        work: fetchAndBin,
      }
    : {
        stage: 'binning granules',
        lanes: ACTIVITIES_AT_ONCE,
        most: 8,
        count: records.countScenesToBin,
        work: pixels.binScenes,
      };
  const scenes = await how.count(store, ref);

  const perGroup = Math.min(how.most, Math.ceil(scenes / ACTIVITIES_AT_ONCE)) || 1;
  const groups = Math.min(groupsPerRun, Math.ceil((scenes - binned) / perGroup));
  const starts = upTo(groups).map((group) => binned + group * perGroup);
  const outcomes = await progress.stage(how.stage, starts, how.lanes, (from) =>
    how.work(store, { ...ref, from, to: from + perGroup }),
  );
  const damaged = job.damaged === true || outcomes.some((outcome) => outcome.damaged);
  const reached = binned + groups * perGroup;
  if (reached < scenes) return continueAsNew<typeof sumBatch>({ ...job, binned: reached, damaged });
  if (damaged) return { damaged };

  const tileRows = await pixels.batchRows(store, ref);
  const rows = await progress.stage('adding up', tileRows, ACTIVITIES_AT_ONCE, (tileRow) =>
    pixels.sumBatchRow(store, { ...ref, tileRow }),
  );
  if (rows.some((row) => row.damaged)) return { damaged: true };
  await records.finishBatch(store, { ...ref, pieces: rows.flatMap(({ pieces }) => pieces) });
  return { damaged: false };
}
