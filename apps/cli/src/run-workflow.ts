import { InputError } from '@nearblue/errors';
import type {
  MatchupJob,
  MatchupResult,
  PeriodResult,
  RadianceTrainJob,
  ReprocessRequest,
  Settings,
  TrainJob,
  TrainResult,
} from '@nearblue/jobs';
import { keyOf } from '@nearblue/store';
import { SEARCH_ATTRIBUTES } from '@nearblue/temporal';
import { QUEUES, startWorkers, type Pool, type Workers } from '@nearblue/worker';
import { PERIODS_FAILED, rootFailure } from '@nearblue/workflows';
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

interface Launch {
  type: 'reprocess' | 'matchup' | 'train' | 'trainOnRadiances';
  workflowId: string;
  input: ReprocessRequest | MatchupJob | TrainJob | RadianceTrainJob;
  summary: string;
  attributes: { sensor: string; period?: string };
}

/** Those of our search attributes that the namespace has. To set any other would fail the start. */
async function searchAttributes({ client, connection }: Cluster, values: Launch['attributes']) {
  const known = await connection.operatorService
    .listSearchAttributes({ namespace: client.options.namespace })
    .catch(() => undefined);
  return (['sensor', 'period'] as const)
    .filter((name) => values[name] && known && SEARCH_ATTRIBUTES[name] in known.customAttributes)
    .map((name) => ({
      key: defineSearchAttributeKey(SEARCH_ATTRIBUTES[name], 'KEYWORD'),
      value: String(values[name]),
    }));
}

/** The same command, typed again or twice at once, has the same id, and so finds the same run. */
async function startOrJoin(
  cluster: Cluster,
  { type, workflowId, input, summary, attributes }: Launch,
): Promise<{ handle: WorkflowHandle; joined: boolean }> {
  try {
    const handle = await cluster.client.workflow.start(type, {
      args: [input],
      taskQueue: 'io',
      workflowId,
      staticSummary: summary,
      typedSearchAttributes: await searchAttributes(cluster, attributes),
    });
    return { handle, joined: false };
  } catch (error) {
    if (!(error instanceof WorkflowExecutionAlreadyStartedError)) throw error;
    return { handle: cluster.client.workflow.getHandle(workflowId), joined: true };
  }
}

async function resultOf(handle: WorkflowHandle): Promise<unknown> {
  try {
    return await handle.result();
  } catch (error) {
    if (!(error instanceof WorkflowFailedError)) throw error;
    const { type, message, details } = rootFailure(error.cause);
    if (type === PERIODS_FAILED) return details[0];
    if (type === 'InputError') throw new InputError(message);
    const undone = handle.workflowId.startsWith('train/')
      ? 'No model was registered'
      : 'No half-made product was published';
    const cancelled = `Cancelled. ${undone}, and the same command carries on from here.`;
    throw new Error(error.cause instanceof CancelledFailure ? cancelled : message, {
      cause: error,
    });
  }
}

/** Follows a run to its end. Ctrl-C cancels it. */
async function watch(
  cluster: Cluster,
  handle: WorkflowHandle,
  workers?: Workers,
): Promise<unknown> {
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

/**
 * Runs a workflow to its end, and with a pool works on it too. A run that was already under way may
 * have looked at its granules long ago, so one more follows it, and its result is then `joined`.
 */
function runToEnd<Result>(
  store: string,
  launch: Launch,
  pool: Pool | undefined,
): Promise<{ result: Result; joined?: Result }> {
  return withCluster(store, async (cluster) => {
    const trains = launch.workflowId.startsWith('train/');
    // A command that does not train must not take a cluster's training away from its GPUs.
    const queues = QUEUES.filter((queue) => queue !== 'gpu' || trains);
    const workers = pool && (await startWorkers(cluster.config, pool, sayOnce, { queues }));
    const run = async () => {
      const { handle, joined } = await startOrJoin(cluster, launch);
      const unstaffed = workers ? '' : '; it needs "nearblue worker" to be running';
      say(`${joined ? 'joining' : 'running'} the workflow ${handle.workflowId}${unstaffed}`);
      return { joined, result: (await watch(cluster, handle, workers)) as Result };
    };
    try {
      const { joined, result } = await run();
      const again = joined && !trains;
      return again ? { result: (await run()).result, joined: result } : { result };
    } finally {
      // Without their server, workers cannot finish shutting down.
      if (cluster.embedded?.isUp() ?? true) await workers?.stop();
    }
  });
}

/** The demo's stand-in has other ports each time, but it is the same run. */
const identityOf = <Job extends { settings: Settings }>(job: Job) =>
  job.settings.earthdata?.demo
    ? {
        ...job,
        insitu: undefined,
        settings: { ...job.settings, earthdata: 'demo', air: undefined, radiances: undefined },
      }
    : job;

export async function runReprocess(
  request: ReprocessRequest,
  pool: Pool | undefined,
): Promise<PeriodResult[]> {
  const { sensor, store } = request.settings;
  const names = request.periods.map(({ name }) => name);
  const period = names.length > 1 ? `${names[0]}..${names[names.length - 1]}` : names[0];
  const workflowId = `reprocess/${sensor}/${period}/${keyOf(identityOf(request)).slice(0, 8)}`;
  const { result, joined } = await runToEnd<PeriodResult[]>(
    store,
    {
      type: 'reprocess',
      workflowId,
      input: request,
      summary: `Reprocess ${sensor}, ${period}`,
      attributes: { sensor, period },
    },
    pool,
  );
  // Where the second run found nothing new, it is the first that says what was built.
  const outcome = ({ report, airReport, products }: PeriodResult) =>
    keyOf([report, airReport, products.map(({ path, validation }) => [path, validation])]);
  return result.map((latest, i) =>
    joined && outcome(joined[i]) === outcome(latest) ? joined[i] : latest,
  );
}

export async function runMatchup(job: MatchupJob, pool: Pool | undefined): Promise<MatchupResult> {
  const { sensor, store } = job.settings;
  const launch = {
    type: 'matchup',
    workflowId: `matchup/${sensor}/${keyOf(job).slice(0, 8)}`,
    input: job,
    summary: `Matchups with ${sensor}`,
    attributes: { sensor },
  } as const;
  return (await runToEnd<MatchupResult>(store, launch, pool)).result;
}

export async function runTrain(job: TrainJob, pool: Pool | undefined): Promise<TrainResult> {
  const { name, sensor, store, settings } = job;
  const launch = {
    type: 'train',
    workflowId: `train/${name}/${sensor}/${keyOf(job).slice(0, 8)}`,
    input: job,
    summary: `Train ${name} for ${sensor}, ${settings.preset} preset`,
    attributes: { sensor },
  } as const;
  return (await runToEnd<TrainResult>(store, launch, pool)).result;
}

export async function runRadianceTraining(
  job: RadianceTrainJob,
  pool: Pool | undefined,
): Promise<TrainResult> {
  const {
    product,
    period,
    settings: { sensor, store },
  } = job;
  const launch = {
    type: 'trainOnRadiances',
    workflowId: `train/${product}/${sensor}/${keyOf(identityOf(job)).slice(0, 8)}`,
    input: job,
    summary: `Train ${product} for ${sensor} on ${period.name}`,
    attributes: { sensor },
  } as const;
  return (await runToEnd<TrainResult>(store, launch, pool)).result;
}
