// All that `nearblue schedule` does.
import type {
  CheckedJob,
  ScheduleForm,
  ScheduleList,
  ScheduleSettings,
  Started,
} from '@nearblue/jobs/api';
import { nameIn } from '../schedules/plan';
import {
  findSchedule,
  jobIn,
  listSchedules,
  requireSchedule,
  revisionOf,
  saveSchedule,
  summaryOf,
  updateSchedule,
  type Schedule,
} from '../schedules/records';
import { planBackfill, rangeIn, startNow } from '../schedules/runs';
import type { Cluster } from '../temporal/cluster';
import { startJobs } from '../temporal/job-lists';
import type { Backend } from './backend';
import { ConflictError } from './errors';
import { checking } from './form-faults';
import { daysOf, scheduleFrom, standardFor, understandSchedule } from './form-jobs';
import { flagsOfSchedule } from './schedule-flags';

interface Backfill {
  name: string;
  period?: string;
}

export function scheduleService({ options, withTemporal }: Backend) {
  function withNamed<T>(name: string, use: (one: Schedule, cluster: Cluster) => T | Promise<T>) {
    const id = nameIn({ name });
    return withTemporal(async (cluster) => use(await requireSchedule(cluster, id), cluster));
  }

  async function planFor({ flags, edit }: ScheduleForm) {
    const edited = edit
      ? await withNamed(flags.name ?? '', (one) => jobIn(one.described))
      : undefined;
    return scheduleFrom(flags, options, edited);
  }

  async function saveEdit(cluster: Cluster, { flags, revision }: ScheduleForm) {
    const name = nameIn({ name: flags.name });
    if (revision !== undefined && !(await findSchedule(cluster, name)))
      throw new ConflictError(
        `${name} has been deleted since it was opened, so nothing was saved.`,
      );
    return updateSchedule(cluster, name, (current) => {
      const plan = scheduleFrom(flags, options, jobIn(current));
      // Only a form that is known to have shown the pause can lift it.
      if (revision === undefined) return plan;
      if (revision === revisionOf(current)) return { ...plan, paused: plan.paused ?? false };
      throw new ConflictError(
        `${name} has been edited, paused or resumed since it was opened, so nothing was saved. Make your changes to it as it is now.`,
      );
    });
  }

  return {
    list: async (): Promise<ScheduleList> => ({ schedules: await withTemporal(listSchedules) }),
    async check(form: ScheduleForm): Promise<CheckedJob> {
      const understand = async () => understandSchedule(await planFor(form), form.flags, options);
      return {
        ...(await checking(form.flags, understand)),
        standardProducts: standardFor(form.flags, form.edit ? {} : options),
      };
    },
    async save(form: ScheduleForm) {
      if (form.edit) return withTemporal((cluster) => saveEdit(cluster, form));
      const plan = await planFor(form);
      return withTemporal((cluster) => saveSchedule(cluster, plan));
    },
    settings: (name: string) =>
      withNamed(name, ({ described }): ScheduleSettings => {
        const schedule = summaryOf(described);
        return {
          schedule,
          flags: flagsOfSchedule(jobIn(described), schedule),
          revision: revisionOf(described),
        };
      }),
    change: (name: string, change: 'pause' | 'unpause' | 'delete') =>
      withNamed(name, ({ handle }) => handle[change]()),
    trigger: async (name: string): Promise<Started> => ({
      run: await withNamed(name, startNow),
      joined: false,
    }),
    checkBackfill: ({ name, period }: Backfill) =>
      checking({ period }, () =>
        withNamed(name, (one) => planBackfill(one, rangeIn(period)).periods.map(daysOf)),
      ),
    backfill: ({ name, period }: Backfill) =>
      withNamed(name, (one, cluster) =>
        startJobs(cluster, planBackfill(one, rangeIn(period)).listing),
      ),
  };
}
