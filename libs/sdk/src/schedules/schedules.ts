// The operations that keep Temporal's Schedules.
import type { ScheduleSummary } from '@nearblue/jobs/api';
import { requireSpec } from '@nearblue/record';
import { createStore, existingStore } from '@nearblue/store';
import type { ScheduleHandle } from '@temporalio/client';
import type { Options } from '../caller';
import { storeOf } from '../options/values';
import { aligned, answer, minuteOf } from '../outcome';
import { SCHEDULE_DEFAULTS, VERIFY_CRON } from '../schemas/defaults';
import { withCluster, withKnownCluster, type Cluster } from '../temporal/cluster';
import { nameIn, planSchedule, planOther, type AnyPlan } from './plan';
import { listSchedules, requireSchedule, saveSchedule, type Schedule } from './records';

export function withSchedule<T>(
  options: Options,
  use: (schedule: Schedule, cluster: Cluster) => Promise<T>,
): Promise<T> {
  const name = nameIn(options);
  return withKnownCluster(options, async (cluster) =>
    use(await requireSchedule(cluster, name), cluster),
  );
}

async function save(plan: AnyPlan, options: Options, does: (made: ScheduleSummary) => string) {
  const { store } = plan.spec.settings;
  await createStore(store, { writes: false });
  return withCluster(options, store, async (cluster) => {
    const made = await saveSchedule(cluster, plan);
    if (cluster.embedded)
      options.say(
        'a schedule on the embedded server runs only while that is up: leave "nearblue up" running',
      );
    return answer(made, [
      `${made.name} ${does(made)}. ${made.nextRunAt ? `Its next run is at ${minuteOf(made.nextRunAt)} UTC.` : made.paused ? `It is paused, until "nearblue schedule resume ${made.name}".` : 'Its --cron names no time to come.'}`,
    ]);
  });
}

export async function create(options: Options) {
  const plan = planSchedule(options);
  for (const warning of plan.warnings) options.say(`warning: ${warning}`);
  return save(
    plan,
    options,
    ({ products, sensor, span }) =>
      `keeps ${products.join(', ')} of ${sensor} up to date, by ${span}`,
  );
}

export async function verify(options: Options) {
  const { earthdata, repair = false } = options;
  const plan = planOther(
    options,
    { settings: { store: storeOf(options) }, earthdata, repair },
    VERIFY_CRON,
  );
  return save(plan, options, () => `verifies the store${repair ? ', and repairs it' : ''}`);
}

export async function record(options: Options) {
  const spec = await requireSpec(await existingStore(storeOf(options)), nameIn(options));
  const job = (await import('../records/record')).jobFor(spec, 'due', options);
  return save(
    planOther(options, job, SCHEDULE_DEFAULTS.cron),
    options,
    () => 'keeps that record up to date',
  );
}

export function list(options: Options) {
  return withKnownCluster(options, async (cluster) => {
    const schedules = await listSchedules(cluster);
    const rows = schedules.map((one) => [
      one.name,
      one.sensor,
      one.span,
      one.cron ?? '',
      one.overlap,
      one.paused ? 'paused' : minuteOf(one.nextRunAt),
      `${minuteOf(one.lastRunAt)}${one.lastRunState === 'failed' ? ', failed' : ''}`,
      one.task === 'update' ? one.products.join(',') : `(${one.task})`,
    ]);
    const headings = [
      'name',
      'sensor',
      'span',
      'cron',
      'overlap',
      'next (UTC)',
      'last',
      'products',
    ];
    return answer(
      { schedules },
      rows.length > 0 ? aligned([headings, ...rows], headings.length) : ['There is no schedule.'],
    );
  });
}

const changing =
  <Result>(change: (handle: ScheduleHandle) => Promise<void>, result: Result, words: string) =>
  (options: Options) =>
    withSchedule(options, async ({ handle }) => {
      await change(handle);
      return answer({ name: handle.scheduleId, ...result }, [`${handle.scheduleId} ${words}`]);
    });

const GOES_ON = 'A run that has begun goes on; "nearblue runs cancel" stops it.';

export const pause = changing(
  (handle) => handle.pause(),
  { paused: true },
  `is paused. ${GOES_ON}`,
);
export const resume = changing((handle) => handle.unpause(), { paused: false }, 'is resumed.');
export const remove = changing(
  (handle) => handle.delete(),
  { deleted: true },
  `is deleted. ${GOES_ON}`,
);
