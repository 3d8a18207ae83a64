// Starts a workflow, and follows it to its end.
import { InputError } from '@nearblue/core/errors';
import type { Started } from '@nearblue/jobs/api';
import { keyOf } from '@nearblue/store';
import { QUEUES, startWorkers, webhookUrl, type Pool, type Workers } from '@nearblue/worker';
import { DAMAGE_FOUND, PERIODS_FAILED, rootFailure } from '@nearblue/workflows';
import {
  CancelledFailure,
  ServiceError,
  WorkflowExecutionAlreadyStartedError,
  WorkflowFailedError,
  type WorkflowHandle,
} from '@temporalio/client';
import type { Caller } from '../caller';
import { CancelledError } from '../errors';
import { isAnswering, noteIndexed, type Cluster } from './cluster';
import { follow } from './follow';
import { searchAttributes, type SearchValues } from './search-attributes';

const CANCEL_WITHIN_MS = 5000;

export interface Launch {
  type:
    'record' | 'reprocess' | 'matchup' | 'train' | 'trainOnRadiances' | 'buildList' | 'keepCurrent';
  /** The workflow's id, less the hash of any `identity`. */
  name: string;
  identity?: object;
  input: object;
  summary: string;
  attributes: SearchValues;
}

/** The same command, typed again or twice at once, has the same id, and so finds the same run. */
export async function startOrJoin(
  cluster: Cluster,
  { type, name, input, identity, summary, attributes }: Launch,
): Promise<{ handle: WorkflowHandle; joined: boolean }> {
  const hash = identity && keyOf(cluster.paths.toServer(identity)).slice(0, 8);
  const workflowId = hash ? `${name}/${hash}` : name;
  try {
    const handle = await cluster.client.workflow.start(type, {
      args: [input],
      taskQueue: 'io',
      workflowId,
      staticSummary: summary,
      typedSearchAttributes: await searchAttributes(cluster.client, attributes),
    });
    return { handle, joined: false };
  } catch (error) {
    if (!(error instanceof WorkflowExecutionAlreadyStartedError)) throw error;
    return { handle: cluster.client.workflow.getHandle(workflowId), joined: true };
  }
}

/** The same, for a caller that does not follow it. */
export async function startRun(cluster: Cluster, launch: Launch): Promise<Started> {
  const { handle, joined } = await startOrJoin(cluster, launch);
  return { run: handle.workflowId, joined };
}

async function resultOf(handle: WorkflowHandle): Promise<unknown> {
  try {
    return await handle.result();
  } catch (error) {
    if (error instanceof ServiceError)
      throw new Error(
        'Temporal has stopped answering. When it is back, run the same command again: finished work is kept.',
        { cause: error },
      );
    if (!(error instanceof WorkflowFailedError)) throw error;
    const { type, message, details } = rootFailure(error.cause);
    if (type === PERIODS_FAILED || type === DAMAGE_FOUND) return details[0];
    if (type === 'InputError') throw new InputError(message);
    const undone = handle.workflowId.startsWith('train/')
      ? 'No model was registered'
      : 'No half-made product was published';
    const cancelled = `Cancelled. ${undone}, and the same command carries on from here.`;
    throw error.cause instanceof CancelledFailure
      ? new CancelledError(cancelled, { cause: error })
      : new Error(message, { cause: error });
  }
}

/** Follows a run to its end. The caller may cancel it. */
async function watch(
  caller: Caller,
  cluster: Cluster,
  handle: WorkflowHandle,
  workers?: Workers,
): Promise<unknown> {
  const finished = new AbortController();
  let stopListening: () => void = () => undefined;
  const givingUp = new Promise<never>((_, reject) => {
    stopListening = caller.onCancel(() => {
      caller.say('cancelling');
      handle.cancel().catch(() => undefined);
      // There may be no worker to act on it, and a program has no second Ctrl-C.
      if (!workers && caller.signal)
        setTimeout(reject, CANCEL_WITHIN_MS, caller.signal.reason).unref();
    });
  });
  const workerFailure = workers?.running.then(() => new Promise<never>(() => undefined));
  try {
    const failures = [
      follow(caller, cluster, handle.workflowId, finished.signal),
      ...(workerFailure ? [workerFailure] : []),
    ];
    // A long poll that outlived its server would be tried again, and hold the process open.
    const result = cluster.connection.withAbortSignal(finished.signal, () => resultOf(handle));
    return await Promise.race([result, givingUp, ...failures]);
  } finally {
    finished.abort();
    stopListening();
  }
}

/** Lends a function that follows a run to its end. With a pool, this process works on it too. */
export async function withFollower<T>(
  caller: Caller,
  cluster: Cluster,
  { pool, trains = false }: { pool?: Pool; trains?: boolean },
  use: (toEnd: (handle: WorkflowHandle, joined?: boolean) => Promise<unknown>) => Promise<T>,
): Promise<T> {
  // A command that does not train must not take a cluster's training away from its GPUs.
  const queues = QUEUES.filter((queue) => queue !== 'gpu' || trains);
  if (pool) webhookUrl();
  const workers =
    pool && (await startWorkers(cluster, pool, caller.sayOnce, { queues, log: caller.log }));
  try {
    return await use((handle, joined) => {
      const advice = workers ? '' : '; it needs "nearblue worker" to be running';
      caller.say(`${joined ? 'joining' : 'running'} the workflow ${handle.workflowId}${advice}`);
      return watch(caller, cluster, handle, workers);
    });
  } finally {
    if (await isAnswering(cluster)) await workers?.stop();
    // Without their server, workers are slow to shut down, and are not waited for.
    else void workers?.stop().catch(() => undefined);
  }
}

/**
 * Runs a workflow to its end. A run that was already under way may have looked at its granules long
 * ago, so one more follows it, and its result is then `joined`.
 */
export async function runOn<Result>(
  caller: Caller,
  cluster: Cluster,
  launch: Launch,
  pool: Pool | undefined,
): Promise<{ run: string; result: Result; joined?: Result }> {
  const trains = launch.name.startsWith('train/');
  const outcome = await withFollower(caller, cluster, { pool, trains }, async (toEnd) => {
    const runOnce = async () => {
      caller.signal?.throwIfAborted();
      const { handle, joined } = await startOrJoin(cluster, launch);
      return { run: handle.workflowId, joined, result: (await toEnd(handle, joined)) as Result };
    };
    const { run, joined, result } = await runOnce();
    const again = joined && !trains && launch.type !== 'buildList';
    return again ? { run, result: (await runOnce()).result, joined: result } : { run, result };
  });
  await noteIndexed(cluster);
  return outcome;
}
