import type { PeriodResult, ReprocessRequest } from '@nearblue/jobs';
import { keyOf } from '@nearblue/store';
import { SEARCH_ATTRIBUTES } from '@nearblue/temporal';
import { startWorkers, type Pool, type Workers } from '@nearblue/worker';
import { PERIODS_FAILED, rootFailure, type reprocess } from '@nearblue/workflows';
import {
  CancelledFailure,
  WorkflowExecutionAlreadyStartedError,
  WorkflowFailedError,
  type WorkflowHandle,
} from '@temporalio/client';
import { defineSearchAttributeKey } from '@temporalio/common';
import { withCluster, type Cluster } from './cluster';
import { follow } from './follow';
import { onInterrupt } from './signals';
import { say, sayOnce } from './terminal';

type Run = WorkflowHandle<typeof reprocess>;

/** Those of our search attributes that the namespace has. To set any other would fail the start. */
async function searchAttributes(
  { client, connection }: Cluster,
  values: Record<keyof typeof SEARCH_ATTRIBUTES, string>,
) {
  const known = await connection.operatorService
    .listSearchAttributes({ namespace: client.options.namespace })
    .catch(() => undefined);
  return (['sensor', 'period'] as const)
    .filter((name) => known && SEARCH_ATTRIBUTES[name] in known.customAttributes)
    .map((name) => ({
      key: defineSearchAttributeKey(SEARCH_ATTRIBUTES[name], 'KEYWORD'),
      value: values[name],
    }));
}

/** The id is made from the request, so the same command, typed again or twice at once, finds the same run. */
async function startOrJoin(
  cluster: Cluster,
  request: ReprocessRequest,
): Promise<{ handle: Run; joined: boolean }> {
  const { sensor } = request.settings;
  const names = request.periods.map(({ name }) => name);
  const period = names.length > 1 ? `${names[0]}..${names[names.length - 1]}` : names[0];
  // The demo's stand-in has other ports each time, but it is the same run.
  const identity = request.settings.earthdata?.demo
    ? { ...request, settings: { ...request.settings, earthdata: 'demo' } }
    : request;
  const workflowId = `reprocess/${sensor}/${period}/${keyOf(identity).slice(0, 8)}`;
  try {
    const handle = await cluster.client.workflow.start<typeof reprocess>('reprocess', {
      args: [request],
      taskQueue: 'io',
      workflowId,
      staticSummary: `Reprocess ${sensor}, ${period}`,
      typedSearchAttributes: await searchAttributes(cluster, { sensor, period }),
    });
    return { handle, joined: false };
  } catch (error) {
    if (!(error instanceof WorkflowExecutionAlreadyStartedError)) throw error;
    return { handle: cluster.client.workflow.getHandle(workflowId), joined: true };
  }
}

async function resultOf(handle: Run): Promise<PeriodResult[]> {
  try {
    return await handle.result();
  } catch (error) {
    if (!(error instanceof WorkflowFailedError)) throw error;
    const { type, message, details } = rootFailure(error.cause);
    if (type === PERIODS_FAILED) return details[0] as PeriodResult[];
    const cancelled =
      'Cancelled. No half-made product was published, and the same command carries on from here.';
    throw new Error(error.cause instanceof CancelledFailure ? cancelled : message, {
      cause: error,
    });
  }
}

/** Follows a run to its end. Ctrl-C cancels it. */
async function watch(cluster: Cluster, handle: Run, workers?: Workers): Promise<PeriodResult[]> {
  const finished = new AbortController();
  const stopListening = onInterrupt(() => {
    say('cancelling');
    handle.cancel().catch(() => undefined);
  });
  const workerFailure = workers?.running.then(() => new Promise<never>(() => undefined));
  try {
    const failures = [
      follow(cluster, handle.workflowId, finished.signal),
      ...(workerFailure ? [workerFailure] : []),
    ];
    return await Promise.race([resultOf(handle), ...failures]);
  } finally {
    finished.abort();
    stopListening();
  }
}

async function runAfresh(
  cluster: Cluster,
  request: ReprocessRequest,
  workers?: Workers,
): Promise<PeriodResult[]> {
  const run = async () => {
    const { handle, joined } = await startOrJoin(cluster, request);
    const unstaffed = workers ? '' : '; it needs "nearblue worker" to be running';
    say(`${joined ? 'joining' : 'running'} the workflow ${handle.workflowId}${unstaffed}`);
    return { joined, results: await watch(cluster, handle, workers) };
  };
  const first = await run();
  if (!first.joined) return first.results;
  // A run that was already under way may have looked at the source long ago, so look once more.
  const { results } = await run();
  const outcome = ({ report, products }: PeriodResult) =>
    keyOf([report, products.map(({ path }) => path)]);
  return results.map((result, i) =>
    outcome(result) === outcome(first.results[i]) ? first.results[i] : result,
  );
}

/** Runs the workflow to its end. With a pool, this process also works on it. */
export function runReprocess(
  request: ReprocessRequest,
  pool: Pool | undefined,
): Promise<PeriodResult[]> {
  return withCluster(request.settings.store, async (cluster) => {
    const workers = pool && (await startWorkers(cluster.config, pool, sayOnce));
    try {
      return await runAfresh(cluster, request, workers);
    } finally {
      // Without their server, workers cannot finish shutting down.
      if (cluster.embedded?.isUp() ?? true) await workers?.stop();
    }
  });
}
