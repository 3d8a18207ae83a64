import type { ScheduledVerification } from '@nearblue/jobs';
import {
  ApplicationFailure,
  executeChild,
  isCancellation,
  workflowInfo,
} from '@temporalio/workflow';
import { verification } from './activities';
import { buildList } from './build-list';
import { DAMAGE_FOUND } from './failures';
import { announcingFailure } from './notices';
import { trackProgress } from './progress';

/** One run of a schedule that verifies a store. Damage that is left fails it. Gives the key of its report. */
export function verify(scheduled: ScheduledVerification): Promise<string> {
  const { settings, repair } = scheduled;
  const progress = trackProgress();
  return announcingFailure(settings, async () => {
    progress.show({ stage: 'checking objects', done: 0, total: 0 });
    const { found, jobs } = await verification.checkStore(settings.store, scheduled);
    if (jobs.count > 0) {
      progress.show({ stage: 'repairing', done: 0, total: 0 });
      await progress
        .child(`${workflowInfo().workflowId}/repair`, (workflowId) =>
          executeChild(buildList, { workflowId, args: [jobs] }),
        )
        .catch((error: unknown) => {
          // The report names what could not be built, with its cure.
          if (isCancellation(error)) throw error;
        });
    }
    const { report, failure } = await verification.reportOnStore(settings.store, { found, repair });
    if (failure) throw ApplicationFailure.nonRetryable(failure, DAMAGE_FOUND, report);
    return report;
  });
}
