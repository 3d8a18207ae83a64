// The commands that keep Temporal's Schedules. Each gives its exit code.
import { InputError, messageOf } from '@nearblue/errors';
import type { Upkeep } from '@nearblue/jobs';
import { createStore } from '@nearblue/store';
import {
  isGrpcServiceError,
  ScheduleAlreadyRunning,
  ScheduleNotFoundError,
  type ScheduleDescription,
  type ScheduleHandle,
} from '@temporalio/client';
import { warnOfUnused } from './choices';
import { withCluster, withKnownCluster, type Cluster } from './cluster';
import { searchAttributes } from './launch';
import { requireSources, storeOf, toRequest, type Options } from './request';
import { nameIn, OVERLAPS, timingOf, type ScheduleOptions } from './schedule-choices';
import { aligned, answer, minuteOf, say } from './terminal';

const WORKFLOW = 'keepCurrent';
const INVALID_ARGUMENT = 3;

export const upkeepIn = ({ action }: ScheduleDescription) => action.args?.[0] as Upkeep;

export function withSchedule<T>(
  options: Options,
  use: (
    schedule: { handle: ScheduleHandle; described: ScheduleDescription },
    cluster: Cluster,
  ) => Promise<T>,
): Promise<T> {
  const name = nameIn(options);
  return withKnownCluster(storeOf(options), async (cluster) => {
    const handle = cluster.client.schedule.getHandle(name);
    const described = await handle.describe().catch((error: unknown) => {
      if (!(error instanceof ScheduleNotFoundError)) throw error;
    });
    if (described?.action.workflowType === WORKFLOW) return use({ handle, described }, cluster);
    throw new InputError(
      `There is no schedule named ${name}. "nearblue schedule list" shows them; check --store and TEMPORAL_ADDRESS.`,
    );
  });
}

function summaryOf(described: ScheduleDescription) {
  const { scheduleId: name, policies, state, info, action } = described;
  const { settings, subjects, span } = upkeepIn(described);
  const last = info.recentActions.at(-1);
  return {
    name,
    store: settings.store,
    sensor: settings.sensor,
    source: settings.source,
    products: subjects.flatMap(({ products, variable }) => variable ?? products),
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

export async function create(options: ScheduleOptions): Promise<number> {
  const name = nameIn(options);
  const { cron, span, overlap, catchupWindow } = timingOf(options);
  // Any period will do for checking the rest.
  const { settings, subjects } = toRequest({ ...options, period: '2000-01' });
  requireSources(settings, { ...options, worker: !process.env.TEMPORAL_ADDRESS });
  warnOfUnused(
    subjects.flatMap(({ products }) => products),
    settings,
    options,
  );
  await createStore(settings.store);
  return withCluster(settings.store, async (cluster) => {
    const { schedule } = cluster.client;
    const definition = {
      spec: { cronExpressions: [cron] },
      policies: { overlap, catchupWindow, pauseOnFailure: false },
      state: { paused: options.paused ?? false },
      action: {
        type: 'startWorkflow' as const,
        workflowType: WORKFLOW,
        workflowId: `schedule/${name}`,
        taskQueue: 'io',
        args: [{ settings, subjects, span } satisfies Upkeep],
        memo: { cron },
        staticSummary: `Keep ${settings.sensor} up to date, by ${span}`,
        typedSearchAttributes: await searchAttributes(cluster, { sensor: settings.sensor }),
      },
    };
    const handle = schedule.getHandle(name);
    const replace = async (error: unknown) => {
      if (!(error instanceof ScheduleAlreadyRunning)) throw error;
      if ((await handle.describe()).action.workflowType !== WORKFLOW)
        throw new InputError(`Another program has a schedule named ${name}. Choose another name.`);
      if (!options.replace)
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
    const made = summaryOf(await handle.describe());
    if (cluster.embedded)
      say(
        'a schedule on the embedded server runs only while that is up: leave "nearblue up" running',
      );
    return answer(options, made, [
      `${name} keeps ${made.products.join(', ')} of ${made.sensor} up to date, by ${span}. ${made.nextRunAt ? `Its next run is at ${minuteOf(made.nextRunAt)} UTC.` : made.paused ? 'It is paused.' : 'Its --cron names no time to come.'}`,
    ]);
  });
}

export function list(options: Options): Promise<number> {
  return withKnownCluster(storeOf(options), async ({ client }) => {
    const schedules: ReturnType<typeof summaryOf>[] = [];
    for await (const { scheduleId } of client.schedule.list()) {
      // The listing lags, and may name one that has just been deleted.
      const described = await client.schedule
        .getHandle(scheduleId)
        .describe()
        .catch((error: unknown) => {
          if (!(error instanceof ScheduleNotFoundError)) throw error;
        });
      if (described?.action.workflowType === WORKFLOW) schedules.push(summaryOf(described));
    }
    schedules.sort((a, b) => a.name.localeCompare(b.name));
    const rows = schedules.map((one) => [
      one.name,
      one.sensor,
      one.span,
      one.cron ?? '',
      one.overlap,
      one.paused ? 'paused' : minuteOf(one.nextRunAt),
      minuteOf(one.lastRunAt),
      one.products.join(','),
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
      options,
      { schedules },
      rows.length > 0 ? aligned([headings, ...rows], headings.length) : ['There is no schedule.'],
    );
  });
}

const changing =
  (change: (handle: ScheduleHandle) => Promise<void>, result: object, words: string) =>
  (options: Options) =>
    withSchedule(options, async ({ handle }) => {
      await change(handle);
      return answer(options, { name: handle.scheduleId, ...result }, [
        `${handle.scheduleId} ${words}`,
      ]);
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
