// Reads and writes Temporal's Schedules, for the commands and the console alike.
import { InputError, messageOf } from '@nearblue/core/errors';
import type { ScheduledJob } from '@nearblue/jobs';
import type { ScheduleSummary } from '@nearblue/jobs/api';
import { keyOf } from '@nearblue/store';
import {
  isGrpcServiceError,
  ScheduleAlreadyRunning,
  ScheduleNotFoundError,
  type ScheduleDescription,
  type ScheduleHandle,
} from '@temporalio/client';
import { scopeOf } from '../options/scope';
import { madeFor } from '../options/subjects';
import { OVERLAPS } from '../schemas/defaults';
import type { Cluster } from '../temporal/cluster';
import { findWorkflow, runOf } from '../temporal/run-records';
import { searchAttributes } from '../temporal/search-attributes';
import { conditionalHandle } from './conflict-token';
import type { AnyPlan } from './plan';

const WORKFLOWS = { update: 'keepCurrent', record: 'record', verify: 'verify', repair: 'verify' };
const [INVALID_ARGUMENT, FAILED_PRECONDITION] = [3, 9];
const MOST_RACES = 5;

export interface Schedule {
  handle: ScheduleHandle;
  described: ScheduleDescription;
}

export const specIn = ({ action }: ScheduleDescription) => action.args?.[0] as AnyPlan['spec'];

/** For what only a schedule of products can do. */
export function jobIn(described: ScheduleDescription): ScheduledJob {
  const spec = specIn(described);
  if ('subjects' in spec) return spec;
  throw new InputError(
    `${described.scheduleId} has no periods of its own. Change it with "nearblue schedule ${'repair' in spec ? 'verify' : 'record'} ${described.scheduleId} --replace".`,
  );
}

function taskOf(spec: AnyPlan['spec']) {
  const none = { sensor: '', source: '', products: [] as string[], span: '' };
  if ('repair' in spec) return { task: spec.repair ? 'repair' : 'verify', ...none } as const;
  if ('record' in spec) return { task: 'record', ...none } as const;
  const { settings, subjects, span } = spec;
  const { sensor } = settings;
  return {
    task: 'update',
    sensor,
    ...scopeOf(settings),
    products: madeFor(subjects),
    span,
  } as const;
}

/** Another program's schedule counts as none. */
export async function findSchedule(
  { client }: Cluster,
  name: string,
): Promise<Schedule | undefined> {
  const handle = client.schedule.getHandle(name);
  const described = await handle.describe().catch((error: unknown) => {
    if (!(error instanceof ScheduleNotFoundError)) throw error;
  });
  return described && Object.values(WORKFLOWS).includes(described.action.workflowType)
    ? { handle, described }
    : undefined;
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
  const spec = specIn(described);
  const last = info.recentActions.at(-1);
  return {
    name,
    store: spec.settings.store,
    ...taskOf(spec),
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
    if (!schedule) continue;
    const summary = summaryOf(schedule.described);
    const last = summary.lastRun && (await findWorkflow(cluster.client, summary.lastRun));
    schedules.push({ ...summary, lastRunState: last ? runOf(last).state : undefined });
  }
  return schedules.sort((a, b) => a.name.localeCompare(b.name));
}

/** Changes with all that a save sets, and not with the schedule's runs. */
export const revisionOf = ({
  action,
  policies,
  state,
}: Pick<ScheduleDescription, 'action' | 'policies' | 'state'>) =>
  keyOf([action.args, action.memo?.cron, policies, state.paused]);

async function definitionOf({ client }: Cluster, plan: AnyPlan, before?: ScheduleDescription) {
  const { name, spec, cron, overlap, catchupWindow, paused = before?.state.paused ?? false } = plan;
  const { task, sensor, span } = taskOf(spec);
  const updates = task === 'update';
  return {
    spec: { cronExpressions: [cron] },
    policies: { overlap, catchupWindow, pauseOnFailure: false },
    state: { paused, note: paused === before?.state.paused ? before.state.note : undefined },
    action: {
      type: 'startWorkflow' as const,
      workflowType: WORKFLOWS[task],
      workflowId: `schedule/${name}`,
      taskQueue: 'io',
      args: [spec],
      memo: { cron },
      staticSummary: updates
        ? `Keep ${sensor} up to date, by ${span}`
        : task === 'record'
          ? `The record ${name}`
          : 'Verify the store',
      typedSearchAttributes: await searchAttributes(client, updates ? { sensor } : {}),
    },
  };
}

const hasCode = (error: unknown, code: number) =>
  error instanceof Error &&
  isGrpcServiceError(error.cause) &&
  (error.cause.code as number) === code;

/** Only Temporal reads a cron line. */
const asRefusal = (error: unknown, { cron }: AnyPlan) =>
  error instanceof TypeError || hasCode(error, INVALID_ARGUMENT)
    ? new InputError(
        `--cron ${cron}: ${messageOf(error)}. Give minute, hour, day, month and weekday, as in "0 6 * * *".`,
      )
    : error;

/** Changes a schedule by compare-and-swap, and never creates one. After a race, `planFor` is asked again. */
export async function updateSchedule(
  cluster: Cluster,
  name: string,
  planFor: (current: ScheduleDescription) => AnyPlan,
): Promise<ScheduleSummary> {
  let { described } = await requireSchedule(cluster, name);
  for (let race = 1; race <= MOST_RACES; race++) {
    const plan = planFor(described);
    const definition = await definitionOf(cluster, plan, described);
    await conditionalHandle(cluster.client, described)
      .update(() => definition)
      .catch((error: unknown) => {
        const lost = error instanceof ScheduleNotFoundError || hasCode(error, FAILED_PRECONDITION);
        if (!lost) throw asRefusal(error, plan);
      });
    ({ described } = await requireSchedule(cluster, name));
    if (revisionOf(described) === revisionOf(definition)) return summaryOf(described);
  }
  throw new Error(
    `Temporal did not take the change to ${name} in ${MOST_RACES} tries. Look at "nearblue schedule list", and try again.`,
  );
}

export async function saveSchedule(cluster: Cluster, plan: AnyPlan): Promise<ScheduleSummary> {
  const { name } = plan;
  try {
    const definition = await definitionOf(cluster, plan);
    const handle = await cluster.client.schedule.create({ scheduleId: name, ...definition });
    return summaryOf(await handle.describe());
  } catch (error) {
    if (!(error instanceof ScheduleAlreadyRunning)) throw asRefusal(error, plan);
  }
  if (!(await findSchedule(cluster, name)))
    throw new InputError(`Another program has a schedule named ${name}. Choose another name.`);
  if (!plan.replace)
    throw new InputError(
      `There is a schedule named ${name} already. Add --replace, or choose another name.`,
    );
  return updateSchedule(cluster, name, () => plan);
}
