// What the webhook and the store are told. Neither fails a run by staying down.
import type { Notice, PeriodJob } from '@nearblue/jobs';
import { ContinueAsNew, isCancellation, log, workflowInfo } from '@temporalio/workflow';
import { failures, services } from './activities';
import { rootFailure } from './failures';

export async function announce(notice: Notice): Promise<void> {
  try {
    await services.notify(notice.store, { ...notice, workflowId: workflowInfo().workflowId });
  } catch (error) {
    if (isCancellation(error)) throw error;
    log.error(`The webhook was not told: ${rootFailure(error).message}`);
  }
}

/** Leaves a record in the store for each product that the job has not published. */
export async function recordFailure(
  { settings, period, subject }: PeriodJob,
  startedAt: string,
  message: string,
): Promise<void> {
  const attempt = { run: workflowInfo().workflowId, startedAt, failedAt: new Date().toISOString() };
  try {
    await failures.recordFailure(settings.store, {
      settings,
      period,
      subject,
      message,
      ...attempt,
    });
  } catch (error) {
    if (isCancellation(error)) throw error;
    log.error(`The failure of ${period.name} was not recorded: ${rootFailure(error).message}`);
  }
}

/** A child leaves the telling to its parent. */
export async function announcingFailure<Result>(
  { store, sensor }: { store: string; sensor?: string },
  steps: () => Promise<Result>,
): Promise<Result> {
  try {
    return await steps();
  } catch (error) {
    if (!(error instanceof ContinueAsNew || isCancellation(error) || workflowInfo().parent))
      await announce({ store, sensor, event: 'failed', error: rootFailure(error).message });
    throw error;
  }
}
