import type { PeriodJob, PeriodResult, Settings, Written } from '@nearblue/jobs';
import type { Work } from '@nearblue/graph/planning';
import {
  ApplicationFailure,
  continueAsNew,
  executeChild,
  isCancellation,
  workflowInfo,
} from '@temporalio/workflow';
import { pixels, planning, records } from './activities';
import { computeDays, readAtmosphere } from './atmosphere';
import { rootFailure, stalePlan } from './failures';
import { upTo } from './fan-out';
import { trackProgress, type Tracker } from './progress';
import { sumBatch } from './sum-batch';
import { validatePeriod } from './validate-period';

const BATCHES_AT_ONCE = 3;
const ROWS_AT_ONCE = 32;
const GROUPS_PER_RUN = 400;
const MAX_ROUNDS = 6;

export const total = (rows: readonly Written[]): Written => ({
  chunks: rows.reduce((sum, { chunks }) => sum + chunks, 0),
  cells: rows.reduce((sum, { cells }) => sum + cells, 0),
});

async function sumBatches(
  { plan, batches, downloadLanes }: Work,
  { store }: Settings,
  progress: Tracker,
): Promise<void> {
  const damage = () => stalePlan('Granules keep turning out to be damaged');
  const outcomes = await progress.stage(
    'summing batches of days',
    batches,
    BATCHES_AT_ONCE,
    async (batch) => {
      const outcome = await progress.child(
        `${workflowInfo().workflowId}/batch-${batch + 1}`,
        (workflowId) =>
          executeChild(sumBatch, {
            workflowId,
            args: [{ store, plan, batch, groupsPerRun: GROUPS_PER_RUN, downloadLanes }],
            staticSummary: `Partial sums of batch ${batch + 1}`,
            cancellationType: 'WAIT_CANCELLATION_COMPLETED',
          }),
      );
      // An unfinished batch keeps its working files, so with downloads no further one is begun.
      if (outcome.damaged && downloadLanes) throw damage();
      return outcome;
    },
  );
  if (outcomes.some(({ damaged }) => damaged)) throw damage();
}

async function composite({ plan }: Work, settings: Settings, progress: Tracker): Promise<void> {
  const tileRows = await records.periodRows(settings.store, { plan });
  const rows = await progress.stage('writing the composite', tileRows, ROWS_AT_ONCE, (tileRow) =>
    pixels.writeCompositeRow(settings.store, { plan, tileRow }),
  );
  await pixels.finishOutput(settings.store, { plan, output: 0, written: total(rows), settings });
}

async function retrieve(
  { plan, retrieve: outputs }: Work,
  settings: Settings,
  progress: Tracker,
): Promise<void> {
  const parts = await records.retrievalRows(settings.store, { plan, outputs });
  const rows = await progress.stage('retrieving', parts, ROWS_AT_ONCE, (part) =>
    pixels.retrieveRow(settings.store, {
      plan,
      outputs,
      // An earlier release's history holds the numbers of whole rows.
      ...(typeof part === 'number' ? { tileRow: part } : part),
    }),
  );
  await progress.stage('checking and drawing', upTo(outputs.length), ROWS_AT_ONCE, (i) =>
    pixels.finishOutput(settings.store, {
      plan,
      output: outputs[i],
      written: total(rows.map((row) => row[i])),
      settings,
    }),
  );
}

/** One period of one sensor: plan, sum the batches, composite, work out the light, retrieve, publish, validate. */
export async function buildPeriod(job: PeriodJob, round = 1): Promise<PeriodResult> {
  const { settings } = job;
  const progress = trackProgress();
  progress.show({ stage: 'finding granules', done: 0, total: 0 });
  const { result, work } = await planning.planPeriod(settings.store, {
    ...job,
    replanning: round > 1,
  });
  progress.notePlan(result);
  if (result.error)
    throw ApplicationFailure.nonRetryable(result.error.message, 'InputError', result);
  if (!work || (settings.dryRun && !work.air?.unread)) return result;

  try {
    if (work.air?.unread) {
      // The keys depend on what the files hold, so the period is planned again.
      await readAtmosphere(settings.store, work.air.unread, progress);
      throw stalePlan("The atmosphere's files keep changing");
    }
    await sumBatches(work, settings, progress);
    if (work.composite) await composite(work, settings, progress);
    if (work.air) await computeDays(settings.store, work.air, progress);
    if (work.retrieve.length > 0) await retrieve(work, settings, progress);
  } catch (error) {
    // A granule failed or proved damaged, or a file changed. The next plan knows, and reuses all that was done.
    const rounds =
      MAX_ROUNDS + (work.downloadLanes ? 2 * (result.batches.built + result.batches.reused) : 0);
    if (rootFailure(error).type !== 'StalePlanError' || round >= rounds) throw error;
    return continueAsNew<typeof buildPeriod>(job, round + 1);
  }

  if (job.unpublished) return { ...result, plan: work.plan };
  const cells = await records.publishOutputs(settings.store, {
    plan: work.plan,
    outputs: work.publish,
    settings,
  });
  const products = result.products.map((product, i) => ({
    ...product,
    status: product.status === 'planned' ? ('built' as const) : product.status,
    cells: cells[i],
  }));
  if (!job.insitu) return { ...result, products };
  try {
    const reports = await validatePeriod(job, job.insitu, work, progress);
    return {
      ...result,
      products: products.map((product, i) => ({ ...product, validation: reports[i] })),
    };
  } catch (error) {
    if (isCancellation(error)) throw error;
    const { type, message } = rootFailure(error);
    return {
      ...result,
      products,
      error: {
        message: `${job.period.name} is published, but not validated: ${message}`,
        badInput: type === 'InputError',
      },
    };
  }
}
