// The commands that run a schedule out of turn. Each gives its exit code.
import { setTimeout as sleep } from 'node:timers/promises';
import { outcomesOf, type JobList } from '@nearblue/jobs';
import { DAY_MS, extentOf } from '@nearblue/core/periods';
import { openStore } from '@nearblue/store';
import { countOf } from '@nearblue/core/text';
import { runJobs, sayDetached, type Listing } from './job-lists';
import { withFollower } from './launch';
import { withPool } from './local-worker';
import { required } from './options';
import { periodsOver, type ScheduleOptions } from './schedule-choices';
import { upkeepIn, type Schedule } from './schedule-records';
import { withSchedule } from './schedules';
import { report } from './summary';
import { answer } from './terminal';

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

export function trigger(options: ScheduleOptions): Promise<number> {
  return withSchedule(options, async (schedule, cluster) => {
    const run = await startNow(schedule);
    if (options.detach) {
      sayDetached(cluster, run);
      return answer(options, { run }, [run]);
    }
    const list = (await withPool(options, (pool) =>
      withFollower(cluster, { pool: options.worker ? pool : undefined }, (toEnd) =>
        toEnd(cluster.client.workflow.getHandle(run)),
      ),
    )) as JobList;
    const store = await openStore(list.store);
    return report(store, await outcomesOf(store, list), options, { run });
  });
}

/** One job for each period. Temporal's own backfill would make one for each time that the schedule was due. */
export function planBackfill({ handle, described }: Schedule, range: string) {
  const { settings, subjects, span } = upkeepIn(described);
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

export function backfill(options: ScheduleOptions): Promise<number> {
  const range = rangeIn(options.typed?.period);
  return withSchedule(options, async (schedule, cluster) => {
    const { periods, what, listing, store } = planBackfill(schedule, range);
    const names = periods.map(({ name }) => name);
    if (options.dryRun)
      return answer(options, { periods: names }, [`It would bring up to date ${what}.`]);
    const { run, results } = await runJobs(cluster, listing, options);
    if (!results) return answer(options, { run, periods: names }, [run]);
    return report(await openStore(store), results, options, { run });
  });
}
