// The operations that run a schedule out of turn.
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '@nearblue/core/errors';
import { DAY_MS, extentOf } from '@nearblue/core/periods';
import { countOf } from '@nearblue/core/text';
import type { Conclusion } from '@nearblue/graph/verify';
import { loadResults, type RecordResult, type RunResults, type Verified } from '@nearblue/jobs';
import { isStore, openStore, requireRecord, requireWritable, storeAt } from '@nearblue/store';
import type { Options } from '../caller';
import { report, type Summary } from '../maps/summary';
import { answerVerified } from '../maps/verify';
import { required, storeOf } from '../options/values';
import { answer, type Outcome } from '../outcome';
import { runJobs, sayDetached, type Listing } from '../temporal/job-lists';
import { withFollower } from '../temporal/launch';
import { withPool } from '../temporal/local-worker';
import { isSameFolder } from '../temporal/store-paths';
import { periodsOver } from './plan';
import { jobIn, specIn, type Schedule } from './records';
import { withSchedule } from './schedules';

const START_WITHIN_MS = 60_000;

/** Runs of one period take turns anyway, so this one need not be skipped for another. */
export async function startNow({ handle, described: { info: before } }: Schedule) {
  await handle.trigger('ALLOW_ALL');
  for (const deadline = Date.now() + START_WITHIN_MS; Date.now() < deadline;) {
    await sleep(100);
    const { numActionsTaken, recentActions } = (await handle.describe()).info;
    const last = recentActions.at(-1);
    if (last && numActionsTaken > before.numActionsTaken) return last.action.workflow.workflowId;
  }
  throw new Error(
    `Temporal has not started ${handle.scheduleId} yet. Look at "nearblue runs list".`,
  );
}

/** On a cluster, these commands need no `--store`. */
async function requireNamedWritable(options: Options): Promise<void> {
  if (options.store !== undefined) await requireWritable(await storeAt(storeOf(options)));
}

/** A cluster's schedules stay with the place that they were made for, when a store is copied or moved. */
async function requireOwnStore({ handle, described }: Schedule, options: Options): Promise<void> {
  const [own, given] = [specIn(described).settings.store, storeOf(options)];
  if (options.store === undefined || (await isSameFolder(own, given))) return;
  if (await isStore(await storeAt(given)))
    throw new InputError(
      `The schedule ${handle.scheduleId} works on the store at ${own}, not on ${given}. If the store has moved, make the schedule again with "nearblue schedule create ${handle.scheduleId} --replace". Give a copy a namespace of its own.`,
    );
}

/** A run that is detached has no summary. */
export type Triggered = Partial<Summary & Verified & Omit<RecordResult, keyof Summary>> & {
  run: string;
};
export type Backfilled = Partial<Summary> & { run?: string; periods?: string[] };

export async function trigger(options: Options) {
  if (options.worker && !options.detach) await requireNamedWritable(options);
  return withSchedule<Outcome<Triggered>>(options, async (schedule, cluster) => {
    await requireOwnStore(schedule, options);
    const run = await startNow(schedule);
    if (options.detach) {
      sayDetached(options, cluster, run);
      return answer({ run }, [run]);
    }
    const result = await withPool(options, (pool) =>
      withFollower(options, cluster, { pool: options.worker ? pool : undefined }, (toEnd) =>
        toEnd(cluster.client.workflow.getHandle(run)),
      ),
    );
    const spec = specIn(schedule.described);
    if ('repair' in spec) {
      const report = await requireRecord<Conclusion>(
        await openStore(spec.settings.store),
        result as string,
      );
      const outcome = answerVerified(report);
      return { ...outcome, result: { ...outcome.result, run } };
    }
    if ('record' in spec)
      return (await import('../records/record')).answerRecord(
        { ...(result as RecordResult), run },
        options,
      ) as Outcome<Triggered>;
    const results = result as RunResults;
    const store = await openStore(results.store);
    return report(store, await loadResults(store, results), options, { run });
  });
}

/** One job for each period. Temporal's own backfill would make one for each time that the schedule was due. */
export function planBackfill({ handle, described }: Schedule, range: string) {
  const { settings, subjects, span } = jobIn(described);
  const periods = periodsOver(span, range);
  const what = `${countOf(periods.length, 'period')}, ${periods[0].name} to ${periods[periods.length - 1].name}`;
  const jobs = periods.flatMap((period) => {
    const underWay = (extentOf(period).last + 1) * DAY_MS > Date.now();
    return subjects.map((subject) => ({ settings, period, subject, underWay }));
  });
  const listing: Listing = {
    name: `backfill/${handle.scheduleId}`,
    summary: `Backfill ${what}`,
    jobs,
  };
  return { periods, what, listing, store: settings.store };
}

export const rangeIn = (period?: string) => required(period, '--period', '2003..2020');

export async function backfill(options: Options) {
  const range = rangeIn(options.typed?.period);
  if (!options.dryRun) await requireNamedWritable(options);
  return withSchedule<Outcome<Backfilled>>(options, async (schedule, cluster) => {
    await requireOwnStore(schedule, options);
    const { periods, what, listing, store } = planBackfill(schedule, range);
    const names = periods.map(({ name }) => name);
    if (options.dryRun) return answer({ periods: names }, [`It would bring up to date ${what}.`]);
    const { run, results } = await runJobs(cluster, listing, options);
    if (!results) return answer({ run, periods: names }, [run]);
    return report(await openStore(store), results, options, { run });
  });
}
