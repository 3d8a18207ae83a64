import type { Planned, Work } from '@nearblue/graph';
import type { PeriodJob, PeriodResult, PlanRequest } from '@nearblue/jobs';
import { ApplicationFailure, continueAsNew, workflowInfo } from '@temporalio/workflow';
import { planning } from './activities';
import { buildStep } from './build-step';
import { rootFailure, stalePlan } from './failures';
import { trackProgress } from './progress';
import { publish } from './publish';

const MAX_ROUNDS = 6;

/** What one execution leaves to the next. */
export interface PeriodState extends Omit<PlanRequest, 'job'> {
  round?: number;
  /** Set where a long plan's steps go on in a new history. */
  planned?: Planned;
}

/** With downloads, each batch may bring news of its files. */
const mostRounds = ({ steps }: Work, { batches }: PeriodResult) =>
  MAX_ROUNDS + (steps.some(({ lanes }) => lanes) ? 2 * (batches.built + batches.reused) : 0);

/** Plans a job, builds the nodes that are missing, and publishes. */
export async function buildPeriod(job: PeriodJob, state: PeriodState): Promise<PeriodResult> {
  const [{ store }, { run, relist, round = 1 }] = [job.settings, state];
  const progress = trackProgress();
  progress.show({ stage: 'finding granules', done: 0, total: 0 });
  const { result, work } =
    state.planned ?? (await planning.planPeriod(store, { job, run, relist }));
  progress.notePlan(result);
  if (result.error)
    throw ApplicationFailure.nonRetryable(result.error.message, 'InputError', result);
  if (!work) return result;

  /** The next plan knows what this round has learnt, and reuses all that it has built. */
  const planAgain = (stale?: Error) => {
    if (round >= mostRounds(work, result))
      throw stale ?? stalePlan("The source's files keep changing");
    const replanning = job.replanning === true || work.steps.some(({ kind }) => kind !== 'orbits');
    const next = { run, round: round + 1, relist: stale !== undefined };
    return continueAsNew<typeof buildPeriod>({ ...job, replanning, orbitsTried: true }, next);
  };
  try {
    for (const [i, step] of work.steps.entries()) {
      if (i > 0 && workflowInfo().continueAsNewSuggested) {
        const planned = { result, work: { ...work, steps: work.steps.slice(i) } };
        return await continueAsNew<typeof buildPeriod>(job, { run, round, planned });
      }
      await buildStep(store, work.ref, step, progress);
    }
    if (work.targets) return await publish(job, result, work.ref, work.targets, progress);
  } catch (error) {
    // A granule proved damaged, a file changed, or a worker was upgraded.
    if (rootFailure(error).type !== 'StalePlanError') throw error;
    return planAgain(error as Error);
  }
  return planAgain();
}
