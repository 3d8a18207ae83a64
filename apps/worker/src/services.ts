// The activities that talk to something other than the store.
import type { Notice } from '@nearblue/jobs';
import { keyOf } from '@nearblue/store';
import { Context, getClient } from '@temporalio/activity';
import { WorkflowNotFoundError } from '@temporalio/common';
import { postNotice } from './webhook';

const LONGEST_PAUSE_MS = 5000;

export async function awaitEnd(_store: string, workflowId: string): Promise<void> {
  const handle = getClient().workflow.getHandle(workflowId);
  try {
    for (let pauseMs = 100; (await handle.describe()).status.name === 'RUNNING'; pauseMs *= 1.25)
      await Context.current().sleep(Math.ceil(Math.min(pauseMs, LONGEST_PAUSE_MS)));
  } catch (error) {
    if (!(error instanceof WorkflowNotFoundError)) throw error;
  }
}

export async function notify(_store: string, notice: Notice): Promise<void> {
  const { info, metricMeter } = Context.current();
  if (info.attempt === 1) {
    const tags = { sensor: notice.sensor ?? '' };
    if (notice.event === 'failed')
      metricMeter.createCounter('nearblue_failures_total').add(1, tags);
    else
      for (const { product } of notice.products)
        metricMeter.createCounter('nearblue_publications_total').add(1, { ...tags, product });
  }
  await postNotice(notice, keyOf([info.workflowExecution, info.activityId]));
}
