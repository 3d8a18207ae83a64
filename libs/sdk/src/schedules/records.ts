// Reads and writes Temporal's Schedules, for the commands and the console alike.
import { InputError, messageOf } from '@nearblue/core/errors';
import type { ScheduledJob } from '@nearblue/jobs';
import type { ScheduleSummary } from '@nearblue/jobs/api';
import {
  isGrpcServiceError,
  ScheduleAlreadyRunning,
  ScheduleNotFoundError,
  type ScheduleDescription,
  type ScheduleHandle,
} from '@temporalio/client';
import { madeFor } from '../options/subjects';
import { OVERLAPS } from '../schemas/defaults';
import type { Cluster } from '../temporal/cluster';
import { searchAttributes } from '../temporal/search-attributes';
import type { SchedulePlan } from './plan';

const WORKFLOW = 'keepCurrent';
const INVALID_ARGUMENT = 3;

export interface Schedule {
  handle: ScheduleHandle;
  described: ScheduleDescription;
}

export const specIn = ({ action }: ScheduleDescription) => action.args?.[0] as ScheduledJob;

/** Another program's schedule counts as none. */
async function findSchedule({ client }: Cluster, name: string): Promise<Schedule | undefined> {
  const handle = client.schedule.getHandle(name);
  const described = await handle.describe().catch((error: unknown) => {
    if (!(error instanceof ScheduleNotFoundError)) throw error;
  });
  return described?.action.workflowType === WORKFLOW ? { handle, described } : undefined;
}

export async function requireSchedule(cluster: Cluster, name: string): Promise<Schedule> {
  const schedule = await findSchedule(cluster, name);
  if (schedule) return schedule;
  throw new InputError(
    `There is no schedule named ${name}. "nearblue schedule list" shows them; check --store and TEMPORAL_ADDRESS.`,
  );
}

export function summaryOf(described: ScheduleDescription): ScheduleSummary {
  const { scheduleId: name, policies, state, info, action } = described;
  const { settings, subjects, span } = specIn(described);
  const last = info.recentActions.at(-1);
  return {
    name,
    store: settings.store,
    sensor: settings.sensor,
    source: settings.source,
    products: madeFor(subjects),
    span,
    // Temporal keeps a cron line only in parsed form.
    cron: action.memo?.cron as string | undefined,
    overlap:
      Object.entries(OVERLAPS).find(([, policy]) => policy === policies.overlap)?.[0] ??
      String(policies.overlap),
    catchUpSeconds: policies.catchupWindow / 1000,
    paused: state.paused,
    nextRunAt: state.paused ? undefined : info.nextActionTimes.at(0)?.toISOString(),
    lastRunAt: last?.takenAt.toISOString(),
    lastRun: last?.action.workflow.workflowId,
    missed: info.numActionsMissedCatchupWindow,
    skipped: info.numActionsSkippedOverlap,
  };
}

export async function listSchedules(cluster: Cluster): Promise<ScheduleSummary[]> {
  const schedules: ScheduleSummary[] = [];
  for await (const { scheduleId } of cluster.client.schedule.list()) {
    // The listing lags, and may name one that has just been deleted.
    const schedule = await findSchedule(cluster, scheduleId);
    if (schedule) schedules.push(summaryOf(schedule.described));
  }
  return schedules.sort((a, b) => a.name.localeCompare(b.name));
}

export async function saveSchedule(cluster: Cluster, plan: SchedulePlan): Promise<ScheduleSummary> {
  const { name, spec, cron, overlap, catchupWindow, paused } = plan;
  const { sensor } = spec.settings;
  const { schedule } = cluster.client;
  const definition = {
    spec: { cronExpressions: [cron] },
    policies: { overlap, catchupWindow, pauseOnFailure: false },
    state: { paused },
    action: {
      type: 'startWorkflow' as const,
      workflowType: WORKFLOW,
      workflowId: `schedule/${name}`,
      taskQueue: 'io',
      args: [spec],
      memo: { cron },
      staticSummary: `Keep ${sensor} up to date, by ${spec.span}`,
      typedSearchAttributes: await searchAttributes(cluster.client, { sensor }),
    },
  };
  const handle = schedule.getHandle(name);
  const replace = async (error: unknown) => {
    if (!(error instanceof ScheduleAlreadyRunning)) throw error;
    if ((await handle.describe()).action.workflowType !== WORKFLOW)
      throw new InputError(`Another program has a schedule named ${name}. Choose another name.`);
    if (!plan.replace)
      throw new InputError(
        `There is a schedule named ${name} already. Add --replace, or choose another name.`,
      );
    await handle.update(() => definition);
  };
  await schedule
    .create({ scheduleId: name, ...definition })
    .catch(replace)
    .catch((error: unknown) => {
      const cause = error instanceof Error ? error.cause : undefined;
      const refused =
        error instanceof TypeError ||
        (isGrpcServiceError(cause) && (cause.code as number) === INVALID_ARGUMENT);
      if (!refused) throw error;
      throw new InputError(
        `--cron ${cron}: ${messageOf(error)}. Give minute, hour, day, month and weekday, as in "0 6 * * *".`,
      );
    });
  return summaryOf(await handle.describe());
}
