import type { Extracting } from '@nearblue/ancillary';
import { memo } from '@nearblue/core/memo';
import { openListings, type Listings, type TaskContext } from '@nearblue/download';
import { planPeriod } from '@nearblue/graph';
import { fetchTasks, pixelTasks, recordTasks } from '@nearblue/graph/build';
import { signerFor, type Server } from '@nearblue/graph/cleanup';
import {
  noteRecordFailure,
  recordPixelTasks,
  recordPlanTasks,
  recordStoreTasks,
} from '@nearblue/graph/records';
import { planDue, recordFailure } from '@nearblue/graph/status';
import { verificationTasks } from '@nearblue/graph/verify';
import { loadJobs, saveResults, type PlanRequest, type TrainJob } from '@nearblue/jobs';
import { fetchVisits, matchupTasks, planMatchup } from '@nearblue/matchup';
import type { ExtractingOrbits } from '@nearblue/radiances';
import { afterCleaning, openStore, type Store } from '@nearblue/store';
import {
  findDevice,
  fitModel,
  fitRadiances,
  trainingTasks,
  type RadianceData,
} from '@nearblue/training';
import { Context } from '@temporalio/activity';
import { activity } from './activity';
import type { Pool } from './pool';
import { awaitEnd, notify } from './services';
import type { InputOf, TaskName } from './tasks';

type Task<Input, Result> = (
  store: Store,
  input: Input,
  context: TaskContext & Extracting & ExtractingOrbits,
) => Promise<Result>;

/** A listing may hold 200,000 files, so those of only so many runs are kept. */
const RUNS_REMEMBERED = 4;

const each = <Name extends string, Own>(tasks: Record<Name, unknown>, wrap: (name: Name) => Own) =>
  Object.fromEntries((Object.keys(tasks) as Name[]).map((name) => [name, wrap(name)]));

export function createActivities(
  pool: Pool,
  say: (message: string) => void,
  { server, requireGpu }: { server: Server; requireGpu?: boolean },
) {
  const sign = signerFor(server);
  const here = <Input, Result>(task: Task<Input, Result>) =>
    activity(async (location, input: Input) => {
      const store: Store = {
        ...(await openStore(location)),
        onDamage: ({ finding }) => say(`warning: ${finding}, and is passed over`),
      };
      await sign(store);
      return task(store, input, {
        say,
        signal: Context.current().cancellationSignal,
        inspect: (request) => pool.run('inspectFiles', location, request),
        extract: (extraction) => pool.run('extractAncillaryFile', location, extraction),
        extractOrbit: (extraction) => pool.run('extractOrbit', location, extraction),
      });
    });
  /** A run's first step, which waits for a `gc` that has not seen the run. */
  const first = <Input, Result>(task: Task<Input, Result>) =>
    here(async (store, input: Input, context) => {
      await afterCleaning(store);
      return task(store, input, context);
    });
  const inPool = <Name extends TaskName>(name: Name) =>
    activity((store, input: InputOf<Name>) => pool.run(name, store, input));
  const listingsOf = memo<Listings>({ most: RUNS_REMEMBERED });
  /** A step that looks at sources, which are listed once for its run. */
  const listing = <Input extends Pick<PlanRequest, 'run' | 'relist'>, Result>(
    task: Task<Input, Result>,
  ) =>
    first(async (store, input: Input, context) => {
      const listings = await listingsOf(input.run, () => Promise.resolve(openListings()));
      if (input.relist) listings.forget();
      return task(store, input, { ...context, listings });
    });
  const { registerModel, ...training } = trainingTasks;
  const io = {
    ...recordTasks,
    ...recordStoreTasks,
    ...fetchTasks,
    loadJobs,
    saveResults,
    fetchVisits,
    registerModel,
  };
  return {
    io: {
      ...each(io, (name) => here<never, unknown>(io[name])),
      planPeriod: listing((store, { job }: PlanRequest, context) =>
        planPeriod(store, job, context),
      ),
      openRecord: listing(recordPlanTasks.openRecord),
      gatherRecordBlock: listing(recordPlanTasks.gatherRecordBlock),
      planRecord: first(recordPlanTasks.planRecord),
      planDue: first(planDue),
      planMatchup: first(planMatchup),
      checkStore: first(verificationTasks.checkStore),
      reportOnStore: here(verificationTasks.reportOnStore),
      recordFailure: here(recordFailure),
      noteRecordFailure: here(noteRecordFailure),
      awaitEnd: activity(awaitEnd),
      notify: activity(notify),
    },
    cpu: each({ ...pixelTasks, ...recordPixelTasks, ...matchupTasks, ...training }, inPool),
    gpu: {
      requireGpu: activity((_store, _input: object, watching) => findDevice(true, watching)),
      fitModel: activity((_store, job: TrainJob, watching) =>
        fitModel({ ...job, requireGpu: job.requireGpu || requireGpu }, watching),
      ),
      fitRadiances: activity((_store, { job, prepared }: RadianceData, watching) =>
        fitRadiances(
          { job: { ...job, requireGpu: job.requireGpu || requireGpu }, prepared },
          watching,
        ),
      ),
    },
  };
}
