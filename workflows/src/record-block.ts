// One block of a record's periods, whose steps are too many for the record's own history.
import type { Work } from '@nearblue/graph';
import type { PlanRef, RecordJob } from '@nearblue/jobs';
import { continueAsNew } from '@temporalio/workflow';
import { pixels, planning, records } from './activities';
import { buildStep } from './build-step';
import { rootFailure } from './failures';
import { upTo } from './fan-out';
import { trackProgress } from './progress';

/** Each of a year's batches may bring news of its downloads. */
const MAX_ROUNDS = 250;
const TILES_AT_ONCE = 32;

/** Builds the sums and the ancillary data that a block lacks. */
export async function gatherBlock(
  request: { job: RecordJob; run: string; block: number },
  { ref, steps, targets }: Work,
  round = 1,
): Promise<void> {
  const [{ store }, progress] = [request.job.settings, trackProgress()];
  let relist = false;
  try {
    for (const step of steps) await buildStep(store, ref, step, progress);
    if (targets) {
      await records.keepInputs(store, ref);
      return;
    }
  } catch (error) {
    const most = steps.some(({ lanes }) => lanes) ? MAX_ROUNDS : 6;
    if (rootFailure(error).type !== 'StalePlanError' || round >= most) throw error;
    relist = true;
  }
  const { work } = await planning.gatherRecordBlock(store, {
    ...request,
    replanning: true,
    relist,
  });
  if (work) return continueAsNew<typeof gatherBlock>(request, work, round + 1);
}

/** Merges a block's periods, and then retrieves from them. */
export async function writeBlock(
  store: string,
  { passes, tiles, ...block }: PlanRef & { block: number; passes: number; tiles: number },
): Promise<void> {
  const progress = trackProgress();
  for (const pass of upTo(passes)) {
    const ref = { ...block, pass };
    await records.beginBlock(store, ref);
    await progress.stage('writing tiles', upTo(tiles), TILES_AT_ONCE, (tile) =>
      pixels.writeBlockTile(store, { ...ref, tile }),
    );
    await records.finishBlock(store, { ...ref, tiles });
  }
}
