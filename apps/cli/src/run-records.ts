// What Temporal knows of runs.
import { rootFailure, progressQuery } from '@nearblue/workflows';
import type { Progress } from '@nearblue/jobs';
import {
  WorkflowFailedError,
  WorkflowNotFoundError,
  type Client,
  type WorkflowExecutionInfo,
} from '@temporalio/client';

/** Every workflow of ours is on this queue, whoever else shares the namespace. */
const OURS = 'TaskQueue = "io"';
const TOP_TYPES = ['reprocess', 'buildList', 'keepCurrent', 'matchup', 'train', 'trainOnRadiances'];
const QUERY_WITHIN_MS = 2000;

export interface Run {
  id: string;
  type: string;
  state: string;
  startedAt: string;
  endedAt?: string;
}

export interface RunDetails extends Run {
  progress?: Progress;
  /** The activities that have failed and are being tried again. */
  retrying: { activity: string; attempt: number; error: string }[];
  children: RunDetails[];
  error?: string;
}

const runOf = ({
  workflowId,
  type,
  status,
  startTime,
  closeTime,
}: Omit<WorkflowExecutionInfo, 'raw'>): Run => ({
  id: workflowId,
  type,
  state: status.name.toLowerCase().replace('_', ' '),
  startedAt: startTime.toISOString(),
  endedAt: closeTime?.toISOString(),
});

/** Those that a command or a schedule started: the open ones, and then the latest. */
export async function listRuns(client: Client, { open = false, limit = Infinity }): Promise<Run[]> {
  const types = TOP_TYPES.map((type) => `"${type}"`).join(', ');
  const state = open ? '= "Running"' : '!= "ContinuedAsNew"';
  const runs: Run[] = [];
  for await (const info of client.workflow.list({
    query: `${OURS} AND WorkflowType IN (${types}) AND ExecutionStatus ${state}`,
  })) {
    if (!info.parentExecution) runs.push(runOf(info));
    if (runs.length >= limit) break;
  }
  return runs;
}

export async function describeRun(client: Client, id: string): Promise<RunDetails | undefined> {
  const handle = client.workflow.getHandle(id);
  const described = await handle.describe().catch((error: unknown) => {
    if (!(error instanceof WorkflowNotFoundError)) throw error;
  });
  if (described?.taskQueue !== 'io') return undefined;
  const { pendingActivities, pendingChildren } = described.raw;
  const run = runOf(described);
  if (run.state !== 'running') {
    const error = await handle.result().then(
      () => undefined,
      (failure: unknown) =>
        rootFailure(failure instanceof WorkflowFailedError ? failure.cause : failure).message,
    );
    return {
      ...run,
      retrying: [],
      children: [],
      error: run.state === 'cancelled' ? undefined : error,
    };
  }
  // Only a worker can answer, and there may be none.
  const asking = client
    .withDeadline(Date.now() + QUERY_WITHIN_MS, () => handle.query(progressQuery))
    .catch(() => undefined);
  const children = await Promise.all(
    (pendingChildren ?? []).map(({ workflowId }) => describeRun(client, workflowId ?? '')),
  );
  const progress = await asking;
  return {
    ...run,
    progress: progress && { stage: progress.stage, done: progress.done, total: progress.total },
    retrying: (pendingActivities ?? []).flatMap(({ activityType, attempt, lastFailure }) =>
      lastFailure
        ? {
            activity: activityType?.name ?? '',
            attempt: attempt ?? 0,
            error: lastFailure.message ?? '',
          }
        : [],
    ),
    children: children.filter((child) => child !== undefined),
  };
}
