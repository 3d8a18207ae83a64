// The commands that run a schedule out of turn. Each gives its exit code.
import { setTimeout as sleep } from 'node:timers/promises';
import { outcomesOf, type JobList } from '@nearblue/jobs';
import { DAY_MS, extentOf } from '@nearblue/periods';
import { openStore } from '@nearblue/store';
import { countOf } from '@nearblue/text';
import type { ScheduleDescription, ScheduleHandle } from '@temporalio/client';
import { runJobs, sayDetached } from './job-lists';
import { withFollower } from './launch';
import { withPool } from './local-worker';
import { required } from './request';
import { periodsOver, type ScheduleOptions } from './schedule-choices';
import { upkeepIn } from './schedule-records';
import { withSchedule } from './schedules';
import { report } from './summary';
import { answer } from './terminal';

const START_WITHIN_MS = 60_000;

/** Runs of one period take turns anyway, so this one need not be skipped for another. */
async function startNow(handle: ScheduleHandle, { info: before }: ScheduleDescription) {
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
  return withSchedule(options, async ({ handle, described }, cluster) => {
    const run = await startNow(handle, described);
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
export function backfill(options: ScheduleOptions): Promise<number> {
  const range = required(options.typed?.period, '--period', '2003..2020');
  return withSchedule(options, async ({ handle, described }, cluster) => {
    const { settings, subjects, span } = upkeepIn(described);
    const periods = periodsOver(span, range);
    const names = periods.map(({ name }) => name);
    const what = `${countOf(names.length, 'period')}, ${names[0]} to ${names[names.length - 1]}`;
    if (options.dryRun)
      return answer(options, { periods: names }, [`It would bring up to date ${what}.`]);
    const jobs = periods.flatMap((period) => {
      const underWay = (extentOf(period).last + 1) * DAY_MS > Date.now();
      return subjects.map((subject) => ({ settings, period, subject, underWay }));
    });
    const listing = { name: `backfill/${handle.scheduleId}`, summary: `Backfill ${what}`, jobs };
    const { run, results } = await runJobs(cluster, listing, options);
    if (!results) return answer(options, { run, periods: names }, [run]);
    return report(await openStore(settings.store), results, options, { run });
  });
}
