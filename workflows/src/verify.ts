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
import { record } from './record';

/** One run of a schedule that verifies a store. Damage that is left fails it. Gives the key of its report. */
export function verify(scheduled: ScheduledVerification): Promise<string> {
  const { settings, repair } = scheduled;
  const progress = trackProgress();
  return announcingFailure(settings, async () => {
    progress.show({ stage: 'checking objects', done: 0, total: 0 });
    const { found, jobs, records } = await verification.checkStore(settings.store, scheduled);
    const repairing = (name: string, run: (workflowId: string) => Promise<unknown>) =>
      progress.child(`${workflowInfo().workflowId}/${name}`, run).catch((error: unknown) => {
        // The report names what could not be built, with its cure.
        if (isCancellation(error)) throw error;
      });
    if (repair) progress.show({ stage: 'repairing', done: 0, total: 0 });
    if (jobs.count > 0)
      await repairing('repair', (workflowId) =>
        executeChild(buildList, { workflowId, args: [jobs] }),
      );
    for (const name of records)
      await repairing(`repair-${name}`, (workflowId) =>
        executeChild(record, { workflowId, args: [{ settings, record: name, look: 'none' }] }),
      );
    const { report, failure } = await verification.reportOnStore(settings.store, { found, repair });
    if (failure) throw ApplicationFailure.nonRetryable(failure, DAMAGE_FOUND, report);
    return report;
  });
}
