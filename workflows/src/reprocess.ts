import type { PeriodJob, PeriodResult, ReprocessRequest } from '@nearblue/jobs';
import { ApplicationFailure } from '@temporalio/workflow';
import { runJob } from './run-job';
import { trackProgress } from './progress';

/** The type of the failure that ends a run in which a period failed. Its detail is every result. */
export const PERIODS_FAILED = 'PeriodsFailed';

/** Builds each period in turn. One that fails does not stop the others, but fails the run. */
export async function reprocess({
  settings,
  periods,
  subjects,
  insitu,
}: ReprocessRequest): Promise<PeriodResult[]> {
  const progress = trackProgress();
  const jobs: PeriodJob[] = periods.flatMap((period) =>
    subjects.map((subject) => ({ settings, period, subject, insitu })),
  );
  const results: PeriodResult[] = [];
  for (const job of jobs) {
    progress.show({ stage: job.period.name, done: results.length, total: jobs.length });
    results.push(await runJob(job, progress));
  }
  const failure = results.find(({ error }) => error)?.error;
  if (failure) throw ApplicationFailure.nonRetryable(failure.message, PERIODS_FAILED, results);
  return results;
}
