// A record: each sensor's sums, the offsets between them, the merged reflectance, and its products.
import type { RecordWork } from '@nearblue/graph/records';
import type { RecordJob, RecordResult } from '@nearblue/jobs';
import { continueAsNew, executeChild, isCancellation, workflowInfo } from '@temporalio/workflow';
import { failures, pixels, planning, records } from './activities';
import { rootFailure } from './failures';
import { upTo } from './fan-out';
import { hashOf, inTurn } from './in-turn';
import { announce, announcingFailure } from './notices';
import { trackProgress, type Tracker } from './progress';
import { gatherBlock, writeBlock } from './record-block';

const MAX_ROUNDS = 4;
const BLOCKS_AT_ONCE = 4;
const TILES_AT_ONCE = 32;
const WAIT = { cancellationType: 'WAIT_CANCELLATION_COMPLETED' } as const;

/** One run of `record`, of a rerun or of a schedule. Runs of one record take turns. */
export async function record(job: RecordJob): Promise<RecordResult> {
  const [{ store }, progress] = [job.settings, trackProgress()];
  progress.show({ stage: job.record, done: 0, total: 0 });
  const result = await announcingFailure(job.settings, () =>
    inTurn(store, `records/${job.record}/${hashOf(store)}`, progress, (workflowId) =>
      executeChild(buildRecord, {
        workflowId,
        args: [job],
        staticSummary: `The record ${job.record}`,
        ...WAIT,
      }),
    ).catch(async (error: unknown) => {
      const failure = {
        record: job.record,
        run: workflowInfo().workflowId,
        message: rootFailure(error).message,
      };
      // The store may be what failed.
      if (!isCancellation(error))
        await failures.noteRecordFailure(store, failure).catch(() => undefined);
      throw error;
    }),
  );
  const products = result.products
    .filter((one) => one.status === 'built' && !one.superseded)
    .map(({ product, path }) => ({ product, path }));
  if (products.length > 0) await announce({ store, event: 'published', products });
  if (result.errors) await announce({ store, event: 'failed', error: result.errors[0] });
  return result;
}

async function writeOffsets(store: string, { ref, tiles, offsets }: RecordWork, progress: Tracker) {
  for (const nodes of offsets) {
    const parts = nodes.flatMap((node) => upTo(tiles).map((tile) => ({ ...ref, node, tile })));
    await progress.stage('comparing the sensors', parts, TILES_AT_ONCE, (part) =>
      pixels.calibrateTile(store, part),
    );
    for (const node of nodes) await records.finishOffsets(store, { ...ref, node, tiles });
  }
}

export async function buildRecord(
  job: RecordJob,
  { round = 1, askedAt = workflowInfo().startTime.toISOString(), warnings = [] as string[] } = {},
): Promise<RecordResult> {
  const [{ store }, progress, { workflowId: id, runId: run }] = [
    job.settings,
    trackProgress(),
    workflowInfo(),
  ];
  progress.show({ stage: 'finding granules', done: 0, total: 0 });
  const blocks = upTo(await planning.openRecord(store, { job, run }));
  try {
    await progress.stage('summing each sensor', blocks, BLOCKS_AT_ONCE, async (block) => {
      const { work, repairs } = await planning.gatherRecordBlock(store, { job, run, block });
      warnings.push(...repairs);
      if (work)
        await progress.child(`${id}/sums-${block + 1}`, (workflowId) =>
          executeChild(gatherBlock, { workflowId, args: [{ job, run, block }, work], ...WAIT }),
        );
    });
    const work = await planning.planRecord(store, job);
    const { ref, tiles, result } = work;
    warnings.push(...result.warnings);
    await writeOffsets(store, work, progress);
    await progress.stage('merging and retrieving', work.blocks, BLOCKS_AT_ONCE, (block) =>
      progress.child(`${id}/block-${block.block + 1}`, (workflowId) =>
        executeChild(writeBlock, {
          workflowId,
          args: [store, { ...ref, ...block, tiles }],
          ...WAIT,
        }),
      ),
    );
    const published = await records.publishRecord(store, { ...ref, askedAt });
    const products = result.products.map((one, i) =>
      published[i] ? one : { ...one, superseded: true },
    );
    return { ...result, products, warnings: [...new Set(warnings)] };
  } catch (error) {
    // A stored object proved damaged or a model changed. What is lost may have to come from the source.
    if (rootFailure(error).type !== 'StalePlanError' || round >= MAX_ROUNDS) throw error;
    const look = round > 1 ? 'all' : job.look;
    return continueAsNew<typeof buildRecord>(
      { ...job, look },
      { round: round + 1, askedAt, warnings },
    );
  }
}
