import type { PeriodJob, PeriodResult, ReprocessRequest } from '@nearblue/jobs';
import {
  ApplicationFailure,
  executeChild,
  isCancellation,
  workflowInfo,
} from '@temporalio/workflow';
import { buildPeriod } from './build-period';
import { rootFailure } from './failures';
import { fillPeriod } from './fill-period';
import { trackProgress } from './progress';

/** The type of the failure that ends a run in which a period failed. Its detail is every result. */
export const PERIODS_FAILED = 'PeriodsFailed';

function failedResult(error: unknown): PeriodResult {
  const { type, message, details } = rootFailure(error);
  const planned = details.at(0) as PeriodResult | undefined;
  const nothing = {
    products: [],

    batches: { built: 0, reused: 0 },
  };
  return planned ?? { ...nothing, error: { message, badInput: type === 'InputError' } };
}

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
    const what = job.subject.variable ?? job.subject.products.join(', ');
    progress.show({ stage: job.period.name, done: results.length, total: jobs.length });
    const id = [
      workflowInfo().workflowId,
      job.period.name,
      ...(job.subject.variable || job.subject.fromRadiances ? [what] : []),
    ].join('/');
    const building = progress.child(id, (workflowId) =>
      executeChild(job.subject.fromRadiances ? fillPeriod : buildPeriod, {
        workflowId,
        args: [job],
        staticSummary: `${what}: ${settings.sensor}, ${job.period.name}`,
        typedSearchAttributes: workflowInfo().typedSearchAttributes,
        cancellationType: 'WAIT_CANCELLATION_COMPLETED',
      }),
    );
    try {
      results.push(await building);
    } catch (error) {
      if (isCancellation(error)) throw error;
      results.push(failedResult(error));
    }
  }
  const failure = results.find(({ error }) => error)?.error;
  if (failure) throw ApplicationFailure.nonRetryable(failure.message, PERIODS_FAILED, results);
  return results;
}
