// What the webhook is told. A webhook that stays down fails no run.
import type { Notice } from '@nearblue/jobs';
import { ContinueAsNew, isCancellation, log, workflowInfo } from '@temporalio/workflow';
import { services } from './activities';
import { rootFailure } from './failures';

export async function announce(notice: Notice): Promise<void> {
  try {
    await services.notify(notice.store, { ...notice, workflowId: workflowInfo().workflowId });
  } catch (error) {
    if (isCancellation(error)) throw error;
    log.error(`The webhook was not told: ${rootFailure(error).message}`);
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
