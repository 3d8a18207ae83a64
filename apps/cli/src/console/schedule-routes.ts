// All that `nearblue schedule` does.
import type {
  Checked,
  CheckedJob,
  PeriodDays,
  ScheduleForm,
  ScheduleList,
  ScheduleSettings,
  Started,
} from '@nearblue/jobs/api';
import { Hono, type Context } from 'hono';
import * as z from 'zod';
import type { Cluster } from '../cluster';
import { startJobs } from '../job-lists';
import { nameIn } from '../schedule-choices';
import {
  listSchedules,
  requireSchedule,
  saveSchedule,
  summaryOf,
  upkeepIn,
  type Schedule,
} from '../schedule-records';
import { planBackfill, rangeIn, startNow } from '../schedule-runs';
import type { Backend } from './backend';
import { checking } from './form-faults';
import { FLAGS, TEXT } from './form-flags';
import { daysOf, scheduleFrom, standardFor, understandSchedule } from './form-jobs';
import { bodyOf, queryOf } from './input';
import { flagsOfSchedule } from './schedule-flags';

const FORM = z.strictObject({ flags: FLAGS, edit: z.boolean().optional() });
const NAMED = z.strictObject({ name: TEXT });
const BACKFILL = NAMED.extend({ period: TEXT.optional() });

export function scheduleRoutes({ options, withTemporal }: Backend) {
  function withNamed<T>(name: string, use: (one: Schedule, cluster: Cluster) => T | Promise<T>) {
    const id = nameIn({ files: [name] });
    return withTemporal(async (cluster) => use(await requireSchedule(cluster, id), cluster));
  }

  async function planFor({ flags, edit }: ScheduleForm) {
    const edited = edit
      ? await withNamed(flags.name ?? '', (one) => upkeepIn(one.described))
      : undefined;
    return scheduleFrom(flags, options, edited);
  }

  const changing = (change: (schedule: Schedule) => Promise<void>) => async (c: Context) => {
    await withNamed((await bodyOf(c, NAMED)).name, change);
    return c.json({});
  };

  return new Hono()
    .get('/schedules', async (c) =>
      c.json({ schedules: await withTemporal(listSchedules) } satisfies ScheduleList),
    )
    .post('/schedules/check', async (c) => {
      const form = await bodyOf(c, FORM);
      const understand = async () => understandSchedule(await planFor(form), form.flags, options);
      return c.json({
        ...(await checking(form.flags, understand)),
        standardProducts: standardFor(form.flags, form.edit ? {} : options),
      } satisfies CheckedJob);
    })
    .post('/schedules', async (c) => {
      const plan = await planFor(await bodyOf(c, FORM));
      return c.json(await withTemporal((cluster) => saveSchedule(cluster, plan)));
    })
    .get('/schedule', async (c) => {
      const described = await withNamed(queryOf(c, NAMED).name, (one) => one.described);
      const schedule = summaryOf(described);
      const flags = flagsOfSchedule(upkeepIn(described), schedule);
      return c.json({ schedule, flags } satisfies ScheduleSettings);
    })
    .post(
      '/schedule/pause',
      changing(({ handle }) => handle.pause()),
    )
    .post(
      '/schedule/resume',
      changing(({ handle }) => handle.unpause()),
    )
    .post(
      '/schedule/delete',
      changing(({ handle }) => handle.delete()),
    )
    .post('/schedule/trigger', async (c) => {
      const run = await withNamed((await bodyOf(c, NAMED)).name, startNow);
      return c.json({ run, joined: false } satisfies Started);
    })
    .post('/schedule/backfill/check', async (c) => {
      const { name, period } = await bodyOf(c, BACKFILL);
      const checked = await checking({ period }, () =>
        withNamed(name, (one) => planBackfill(one, rangeIn(period)).periods.map(daysOf)),
      );
      return c.json(checked satisfies Checked<PeriodDays[]>);
    })
    .post('/schedule/backfill', async (c) => {
      const { name, period } = await bodyOf(c, BACKFILL);
      return c.json(
        await withNamed(name, (one, cluster) =>
          startJobs(cluster, planBackfill(one, rangeIn(period)).listing),
        ),
      );
    });
}
