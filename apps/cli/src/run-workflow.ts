import type { PeriodResult, ReprocessRequest } from '@nearblue/jobs';
import { keyOf } from '@nearblue/store';
import { SEARCH_ATTRIBUTES } from '@nearblue/temporal';
import { startWorkers, type Pool } from '@nearblue/worker';
import { PERIODS_FAILED, rootFailure, type reprocess } from '@nearblue/workflows';
import { CancelledFailure, WorkflowFailedError, type WorkflowHandle } from '@temporalio/client';
import { defineSearchAttributeKey } from '@temporalio/common';
import { withCluster, type Cluster } from './cluster';
import { follow } from './follow';
import { onInterrupt } from './signals';
import { say } from './terminal';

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

/** The id is made from the request, so the same command, typed again or twice at once, joins the same run. */
async function start(
  cluster: Cluster,
  request: ReprocessRequest,
): Promise<WorkflowHandle<typeof reprocess>> {
  const { sensor } = request.settings;
  const names = request.periods.map(({ name }) => name);
  const period = names.length > 1 ? `${names[0]}..${names[names.length - 1]}` : names[0];
  return cluster.client.workflow.start<typeof reprocess>('reprocess', {
    args: [request],
    taskQueue: 'io',
    workflowId: `reprocess/${sensor}/${period}/${keyOf(request).slice(0, 8)}`,
    workflowIdConflictPolicy: 'USE_EXISTING',
    staticSummary: `Reprocess ${sensor}, ${period}`,
    typedSearchAttributes: await searchAttributes(cluster, { sensor, period }),
  });
}

async function resultOf(handle: WorkflowHandle<typeof reprocess>): Promise<PeriodResult[]> {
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

/** Runs the workflow to its end. With a pool, this process also works on it. */
export function runReprocess(
  request: ReprocessRequest,
  pool: Pool | undefined,
): Promise<PeriodResult[]> {
  return withCluster(request.settings.store, async (cluster) => {
    const workers = pool && (await startWorkers(cluster.config, pool));
    const finished = new AbortController();
    try {
      const handle = await start(cluster, request);
      say(
        `running the workflow ${handle.workflowId}${pool ? '' : '; it needs "nearblue worker" to be running'}`,
      );
      const stopListening = onInterrupt(() => {
        say('cancelling');
        handle.cancel().catch(() => undefined);
      });
      const workerFailure = workers?.running.then(() => new Promise<never>(() => undefined));
      const endings = [
        resultOf(handle),
        follow(cluster, handle.workflowId, finished.signal),
        ...(workerFailure ? [workerFailure] : []),
      ];
      return await Promise.race(endings).finally(stopListening);
    } finally {
      finished.abort();
      // Without their server, workers cannot finish shutting down.
      if (cluster.embedded?.isUp() ?? true) await workers?.stop();
    }
  });
}
