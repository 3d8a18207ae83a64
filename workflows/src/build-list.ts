import type { JobList, Upkeep } from '@nearblue/jobs';
import { defineSearchAttributeKey } from '@temporalio/common';
import { ApplicationFailure, makeContinueAsNewFunc, workflowInfo } from '@temporalio/workflow';
import { planning, records } from './activities';
import { upTo } from './fan-out';
import { announcingFailure } from './notices';
import { trackProgress } from './progress';
import { PERIODS_FAILED } from './reprocess';
import { runJob } from './run-job';

const PERIODS_AT_ONCE = 4;
const JOBS_PER_RUN = 100;
const SCHEDULED_FOR = defineSearchAttributeKey('TemporalScheduledStartTime', 'DATETIME');

/** What one run leaves to the next. */
export interface ListState {
  done?: number;
  failure?: string;
  jobsPerRun?: number;
}

/** Builds the periods of a rerun, a backfill or a schedule, and stores each result. One that fails does not stop the others, but fails the run. */
export async function buildList(jobs: JobList, state: ListState = {}): Promise<JobList> {
  const { store, list, count } = jobs;
  const { done = 0, jobsPerRun = JOBS_PER_RUN } = state;
  const progress = trackProgress();
  const indices = upTo(Math.min(jobsPerRun, count - done)).map((i) => done + i);
  const build = async (index: number) => {
    const result = await runJob(await records.jobAt(store, { list, index }), progress);
    await records.saveOutcome(store, { list, index, result });
    return result.error?.message;
  };
  const errors = await announcingFailure(jobs, () =>
    progress.stage('building periods', indices, PERIODS_AT_ONCE, build, { done, total: count }),
  );
  const next = {
    done: done + indices.length,
    failure: state.failure ?? errors.find(Boolean),
    jobsPerRun,
  };
  if (next.done < count)
    return makeContinueAsNewFunc<typeof buildList>({ workflowType: 'buildList' })(jobs, next);
  if (next.failure) throw ApplicationFailure.nonRetryable(next.failure, PERIODS_FAILED, jobs);
  return jobs;
}

/** One run of a schedule: the period of the time that it was due, the one before, and any that are unfinished. */
export async function keepCurrent(upkeep: Upkeep): Promise<JobList> {
  const { settings } = upkeep;
  const atMs = workflowInfo().typedSearchAttributes.get(SCHEDULED_FOR)?.getTime() ?? Date.now();
  trackProgress().show({ stage: 'finding the periods that are due', done: 0, total: 0 });
  return buildList(
    await announcingFailure(settings, () => planning.planDue(settings.store, { ...upkeep, atMs })),
  );
}
