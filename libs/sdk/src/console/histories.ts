// What a workflow's history says: how it was started, and what became of its periods.
import { memo } from '@nearblue/core/memo';
import type { PeriodJob, PeriodResult } from '@nearblue/jobs';
import { rootFailure } from '@nearblue/workflows';
import type { Client, WorkflowExecutionDescription } from '@temporalio/client';
import { defaultFailureConverter, defaultPayloadConverter, type Payload } from '@temporalio/common';
import type { Run } from '../temporal/run-records';
import { millisecondsOf } from './timestamps';

/** The second is in the histories of earlier releases. */
export const PERIOD_TYPES = ['buildPeriod', 'fillPeriod'];
/** Each has up to 100 periods. */
const MOST_EXECUTIONS = 5;

type Execution = Pick<Run, 'id' | 'runId'>;
type Events = NonNullable<
  Awaited<ReturnType<ReturnType<Client['workflow']['getHandle']>['fetchHistory']>>['events']
>;

export interface Start {
  type: string;
  input: unknown;
  summary?: string;
  startedAt: string;
  /** Where it has continued as new: the first execution, and the one before this. */
  first: string;
  previous?: string;
}

export interface Child {
  id: string;
  job: PeriodJob;
  state: 'running' | 'completed' | 'failed' | 'cancelled';
  startedMs: number;
  endedMs?: number;
  result?: PeriodResult;
  error?: string;
}

const decoded = (payload?: Payload | null): unknown =>
  payload ? defaultPayloadConverter.fromPayload(payload) : undefined;

// A run id is a UUID, so these hold for any server.
const starts = memo<Start>({ most: 2000 });
const children = memo<Child[]>({ most: 40 });

export const startOf = (client: Client, { id, runId }: Execution) =>
  starts(runId, async () => {
    const { history } = await client.workflowService.getWorkflowExecutionHistory({
      namespace: client.options.namespace,
      execution: { workflowId: id, runId },
      maximumPageSize: 1,
    });
    const event = history?.events?.at(0);
    const started = event?.workflowExecutionStartedEventAttributes;
    return {
      type: started?.workflowType?.name ?? '',
      input: decoded(started?.input?.payloads?.at(0)),
      summary: decoded(event?.userMetadata?.summary) as string | undefined,
      startedAt: new Date(millisecondsOf(event?.eventTime)).toISOString(),
      first: started?.firstExecutionRunId || runId,
      previous: started?.continuedExecutionRunId || undefined,
    };
  });

/** The start of the whole run. Temporal may have forgotten that of a very long one. */
export async function originOf(client: Client, run: Execution): Promise<Start> {
  const own = await startOf(client, run);
  return startOf(client, { id: run.id, runId: own.first }).catch(() => own);
}

function childrenIn(events: Events): Child[] {
  const byEvent = new Map<string, Child>();
  for (const event of events) {
    const atMs = millisecondsOf(event.eventTime);
    const change = (of: { initiatedEventId?: unknown }, news: Partial<Child>) =>
      Object.assign(byEvent.get(String(of.initiatedEventId)) ?? {}, { endedMs: atMs }, news);
    const {
      startChildWorkflowExecutionInitiatedEventAttributes: begun,
      startChildWorkflowExecutionFailedEventAttributes: taken,
      childWorkflowExecutionCompletedEventAttributes: completed,
      childWorkflowExecutionFailedEventAttributes: failed,
      childWorkflowExecutionCanceledEventAttributes: cancelled,
      childWorkflowExecutionTerminatedEventAttributes: terminated,
    } = event;
    if (begun && PERIOD_TYPES.includes(begun.workflowType?.name ?? '')) {
      const job = decoded(begun.input?.payloads?.at(0)) as PeriodJob;
      const id = begun.workflowId ?? '';
      byEvent.set(String(event.eventId), { id, job, state: 'running', startedMs: atMs });
    }
    // Another run had the period, and this one begins it again after that.
    if (taken) byEvent.delete(String(taken.initiatedEventId));
    if (completed) {
      const result = decoded(completed.result?.payloads?.at(0)) as PeriodResult;
      const error = result.error?.message;
      change(completed, { state: error ? 'failed' : 'completed', result, error });
    }
    if (failed) {
      const { message, details } = rootFailure(
        defaultFailureConverter.failureToError(failed.failure ?? {}, defaultPayloadConverter),
      );
      change(failed, { state: 'failed', error: message, result: details.at(0) as PeriodResult });
    }
    if (cancelled) change(cancelled, { state: 'cancelled' });
    if (terminated) change(terminated, { state: 'failed', error: 'It was terminated.' });
  }
  return [...byEvent.values()];
}

/** The periods that a run has begun, in order, as far back as its last few executions. */
export async function periodsOf(
  client: Client,
  { workflowId: id, runId: latest, historyLength }: WorkflowExecutionDescription,
): Promise<Child[]> {
  const found: Child[][] = [];
  let runId: string | undefined = latest;
  while (runId && found.length < MOST_EXECUTIONS) {
    const handle = client.workflow.getHandle(id, runId);
    const key = `${runId} ${runId === latest ? historyLength : 'ended'}`;
    const own = children(key, async () => childrenIn((await handle.fetchHistory()).events ?? []));
    found.unshift(runId === latest ? await own : await own.catch(() => []));
    const start: Start | undefined = await startOf(client, { id, runId }).catch(() => undefined);
    runId = start?.previous;
  }
  return found.flat();
}
