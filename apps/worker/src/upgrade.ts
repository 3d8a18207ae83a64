// Runs that an earlier release left open. Their histories cannot be replayed, so they start afresh
// from their requests, and find in the store all that they had done.
import { messageOf } from '@nearblue/core/errors';
import { RUN_TYPES, VERSION_MEMO, WORKFLOW_VERSION } from '@nearblue/workflows/version';
import { WorkflowNotFoundError, type Client, type WorkflowExecutionInfo } from '@temporalio/client';
import { defaultPayloadConverter } from '@temporalio/common';

/** The first task's events are among so many, unless it has failed again and again. */
const FIRST_EVENTS = 100;
const REASON = 'nearblue was upgraded';

const isCurrent = (version: unknown) => Number(version) >= WORKFLOW_VERSION;

/** The event that ended a run's first task, if older code did that task. */
async function olderFirstTask(
  { workflowService, options }: Client,
  { workflowId, runId }: WorkflowExecutionInfo,
) {
  const { history } = await workflowService.getWorkflowExecutionHistory({
    namespace: options.namespace,
    execution: { workflowId, runId },
    maximumPageSize: FIRST_EVENTS,
  });
  const events = history?.events ?? [];
  const versions = events.map((event) => {
    const { fields } =
      event.workflowPropertiesModifiedEventAttributes?.upsertedMemo ??
      event.workflowExecutionStartedEventAttributes?.memo ??
      {};
    const payload = fields?.[VERSION_MEMO];
    return payload && defaultPayloadConverter.fromPayload(payload);
  });
  if (versions.some(isCurrent)) return undefined;
  return events.find((event) => event.workflowTaskCompletedEventAttributes)?.eventId ?? undefined;
}

function unlessGone(error: unknown): void {
  if (!(error instanceof WorkflowNotFoundError)) throw error;
}

/** A reset keeps the run's id, its input and its schedule. Gives what was done, in words. */
async function restart(client: Client, run: WorkflowExecutionInfo): Promise<string | undefined> {
  const { workflowId, runId } = run;
  const workflowTaskFinishEventId = await olderFirstTask(client, run);
  if (!workflowTaskFinishEventId) return undefined;
  const handle = client.workflow.getHandle(workflowId, runId);
  const { status, raw } = await handle.describe();
  if (status.name !== 'RUNNING') return undefined;
  if (raw.workflowExtendedInfo?.cancelRequested) {
    await handle.terminate(REASON).catch(unlessGone);
    return `${workflowId} was being cancelled by an earlier release, and is ended`;
  }
  for (const { workflowId: child } of raw.pendingChildren ?? [])
    await client.workflow
      .getHandle(child ?? '')
      .terminate(REASON)
      .catch(unlessGone);
  await client.workflowService.resetWorkflowExecution({
    namespace: client.options.namespace,
    workflowExecution: { workflowId, runId },
    workflowTaskFinishEventId,
    reason: REASON,
    // Two workers that ask at once then reset it once.
    requestId: runId,
  });
  return `${workflowId} was begun by an earlier release, and starts afresh; finished work is kept`;
}

/** A failure here stops no worker, since the next call tries again. */
export async function restartOlderRuns(
  client: Client,
  say: (message: string) => void,
): Promise<void> {
  const types = RUN_TYPES.map((type) => `"${type}"`).join(', ');
  const query = `TaskQueue = "io" AND WorkflowType IN (${types}) AND ExecutionStatus = "Running"`;
  try {
    for await (const run of client.workflow.list({ query })) {
      if (run.parentExecution || isCurrent(run.memo?.[VERSION_MEMO])) continue;
      const done = await restart(client, run);
      if (done) say(done);
    }
  } catch (error) {
    say(`warning: could not look for runs of an earlier release: ${messageOf(error)}`);
  }
}
