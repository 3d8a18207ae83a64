// What Temporal knows of runs.
import { InputError } from '@nearblue/core/errors';
import type { Progress, Tracked, TrainingProgress } from '@nearblue/jobs';
import { progressQuery, rootFailure } from '@nearblue/workflows';
import { RUN_TYPES } from '@nearblue/workflows/version';
import {
  WorkflowFailedError,
  WorkflowNotFoundError,
  type Client,
  type WorkflowExecutionDescription,
  type WorkflowExecutionInfo,
} from '@temporalio/client';
import { defaultPayloadConverter } from '@temporalio/common';

/** Every workflow of ours is on this queue, whoever else shares the namespace. */
export const OURS = 'TaskQueue = "io"';
const QUERY_WITHIN_MS = 2000;

export interface Run {
  id: string;
  /** Temporal's id of this one execution. */
  runId: string;
  type: string;
  state: string;
  startedAt: string;
  endedAt?: string;
}

/** A run and all that is open below it, as the server has them. No worker is asked. */
export interface RunTree {
  described: WorkflowExecutionDescription;
  below: RunTree[];
}

export interface RunDetails extends Run {
  progress?: Progress;
  stages?: Tracked['stages'];
  planned?: Tracked['planned'];
  training?: TrainingProgress;
  /** The activities that have failed and are being tried again. */
  retrying: { activity: string; attempt: number; error: string }[];
  children: RunDetails[];
  error?: string;
}

export const runOf = ({
  workflowId,
  runId,
  type,
  status,
  startTime,
  closeTime,
}: Omit<WorkflowExecutionInfo, 'raw'>): Run => ({
  id: workflowId,
  runId,
  type,
  state: status.name.toLowerCase().replace('_', ' '),
  startedAt: startTime.toISOString(),
  endedAt: closeTime?.toISOString(),
});

/** Those that a command or a schedule started: the open ones, and then the latest. */
export async function listRuns(client: Client, { open = false, limit = Infinity }): Promise<Run[]> {
  const types = RUN_TYPES.map((type) => `"${type}"`).join(', ');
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

export async function findWorkflow(client: Client, id: string) {
  const described = await client.workflow
    .getHandle(id)
    .describe()
    .catch((error: unknown) => {
      if (!(error instanceof WorkflowNotFoundError)) throw error;
    });
  return described?.taskQueue === 'io' ? described : undefined;
}

export async function treeOf(client: Client, id: string): Promise<RunTree | undefined> {
  const described = await findWorkflow(client, id);
  if (!described) return undefined;
  const open = described.status.name === 'RUNNING' ? described.raw.pendingChildren : [];
  const below = await Promise.all(
    (open ?? []).map(({ workflowId }) => treeOf(client, workflowId ?? '')),
  );
  return { described, below: below.filter((tree) => tree !== undefined) };
}

/** Why a run that has ended did not complete. */
const errorOf = (client: Client, { id, runId }: Run) =>
  client.workflow
    .getHandle(id, runId)
    .result()
    .then(
      () => undefined,
      (failure: unknown) =>
        rootFailure(failure instanceof WorkflowFailedError ? failure.cause : failure).message,
    );

/** Training says how far it is in its heartbeats, which keep the workflow's history short. */
export function trainingIn({ raw }: WorkflowExecutionDescription): TrainingProgress | undefined {
  const payload = raw.pendingActivities?.at(0)?.heartbeatDetails?.payloads?.at(0);
  return payload && defaultPayloadConverter.fromPayload<TrainingProgress | undefined>(payload);
}

export async function detailsOf(client: Client, tree: RunTree): Promise<RunDetails> {
  const run = runOf(tree.described);
  if (run.state !== 'running') {
    const error = run.state === 'cancelled' ? undefined : await errorOf(client, run);
    return { ...run, retrying: [], children: [], error };
  }
  // Only a worker can answer, and there may be none.
  const asking = client
    .withDeadline(Date.now() + QUERY_WITHIN_MS, () =>
      client.workflow.getHandle(run.id).query(progressQuery),
    )
    .catch(() => undefined);
  const children = await Promise.all(tree.below.map((child) => detailsOf(client, child)));
  const tracked = await asking;
  return {
    ...run,
    progress: tracked && { stage: tracked.stage, done: tracked.done, total: tracked.total },
    stages: tracked?.stages,
    planned: tracked?.planned,
    training: tracked?.stage === 'training' ? trainingIn(tree.described) : undefined,
    retrying: (tree.described.raw.pendingActivities ?? []).flatMap(
      ({ activityType, attempt, lastFailure }) =>
        lastFailure
          ? {
              activity: activityType?.name ?? '',
              attempt: attempt ?? 0,
              error: lastFailure.message ?? '',
            }
          : [],
    ),
    children,
  };
}

export async function describeRun(client: Client, id: string): Promise<RunDetails | undefined> {
  const tree = await treeOf(client, id);
  return tree && detailsOf(client, tree);
}

/** The run that this workflow is a part of, if it is not one itself. */
export const wholeOf = ({ rootExecution, workflowId }: Omit<WorkflowExecutionInfo, 'raw'>) =>
  rootExecution?.workflowId === workflowId ? undefined : (rootExecution?.workflowId ?? undefined);

/** Asks a run and its children to stop. */
export async function cancelRun(client: Client, id: string): Promise<void> {
  const handle = client.workflow.getHandle(id);
  const whole = wholeOf(await handle.describe());
  if (whole) throw new InputError(`${id} is a part of ${whole}. Cancel that.`);
  await handle.cancel();
}
