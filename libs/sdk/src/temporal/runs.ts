// The operations that follow and cancel runs.
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '@nearblue/core/errors';
import { startWorkers } from '@nearblue/worker';
import type { Client } from '@temporalio/client';
import type { Options, OptionsOf } from '../caller';
import { wholeNumber } from '../options/values';
import { aligned, answer, minuteOf } from '../outcome';
import { withKnownCluster } from './cluster';
import { withPool } from './local-worker';
import { cancelRun, describeRun, listRuns, type RunDetails } from './run-records';

const MOST_LISTED = 1000;
/** Longer than it takes Temporal to miss a dead worker's activities. */
const CANCEL_WITHIN_MS = 90_000;

async function findRun(client: Client, text: string): Promise<RunDetails> {
  const exact = text && text.length < 1000 && (await describeRun(client, text));
  if (exact) return exact;
  const runs = await listRuns(client, { limit: MOST_LISTED });
  const ids = [...new Set(runs.flatMap(({ id }) => (text && id.includes(text) ? id : [])))];
  const run = ids.length === 1 && (await describeRun(client, ids[0]));
  if (run) return run;
  throw new InputError(
    ids.length > 1
      ? `${ids.length} runs have "${text}" in their id, such as ${ids[0]} and ${ids[1]}. Give more of it.`
      : `No run has "${text.slice(0, 200)}" in its id. "nearblue runs list" shows them; check --store and TEMPORAL_ADDRESS.`,
  );
}

export function list(options: Options) {
  const limit = wholeNumber('--limit', options.limit ?? '20', 1, MOST_LISTED);
  return withKnownCluster(options, async ({ client }) => {
    const runs = await listRuns(client, { open: options.open, limit });
    const rows = runs.map(({ id, state, startedAt, endedAt }) => [
      id,
      state,
      minuteOf(startedAt),
      minuteOf(endedAt),
    ]);
    const none = `There is no ${options.open ? 'open ' : ''}run.`;
    return answer(
      { runs },
      rows.length > 0 ? aligned([['id', 'state', 'started (UTC)', 'ended'], ...rows], 4) : [none],
    );
  });
}

function linesOf({ id, state, progress, retrying, children, error }: RunDetails): string[] {
  const stage =
    progress &&
    `, ${progress.stage}${progress.total > 0 ? ` ${progress.done}/${progress.total}` : ''}`;
  const below = [
    ...(error ? [error] : []),
    ...retrying.map(({ activity, attempt, error: why }) => `${activity}, try ${attempt}: ${why}`),
    ...children.flatMap(linesOf),
  ];
  return [`${id}: ${state}${stage ?? ''}`, ...below.map((line) => `  ${line}`)];
}

export function show(options: OptionsOf<'runs show'>) {
  return withKnownCluster(options, async ({ client }) => {
    const run = await findRun(client, options.id);
    return answer(run, [
      ...linesOf(run),
      `It started at ${minuteOf(run.startedAt)} UTC${run.endedAt ? `, and ended at ${minuteOf(run.endedAt)}` : ''}.`,
      ...(run.state === 'running' && !run.progress
        ? ['No worker on the io queue answers. Start "nearblue up" or "nearblue worker".']
        : []),
    ]);
  });
}

export function cancel(options: OptionsOf<'runs cancel'>) {
  return withKnownCluster(options, async (cluster) => {
    const { client, embedded } = cluster;
    const { id, state: before } = await findRun(client, options.id);
    if (before !== 'running')
      return answer({ id, state: before }, [`${id} has ended already: ${before}.`]);
    const handle = client.workflow.getHandle(id);
    await cancelRun(client, id);
    options.say('cancelling');
    const state = await withPool(options, async (pool) => {
      // A run that its command left behind has no worker to act on the request.
      const workers =
        embedded &&
        (await startWorkers(cluster, pool, options.say, {
          queues: ['io'],
          workflowsOnly: true,
          log: options.log,
        }));
      const deadline = Date.now() + CANCEL_WITHIN_MS;
      while ((await handle.describe()).status.name === 'RUNNING' && Date.now() < deadline)
        await sleep(200);
      await workers?.stop();
      return (await handle.describe()).status.name.toLowerCase();
    });
    if (state === 'running')
      throw new Error(
        `${id} is asked to stop, and will when a worker on the io queue gets to it. Check the workers.`,
      );
    return answer({ id, state }, [
      state === 'cancelled'
        ? `${id} is cancelled. No half-made product was published, and the same command carries on from here.`
        : `${id} ended first: ${state}.`,
    ]);
  });
}
