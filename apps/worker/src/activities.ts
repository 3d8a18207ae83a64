import { compositeTasks, fetchScenes } from '@nearblue/composite';
import type { Surroundings } from '@nearblue/download';
import { codeOf } from '@nearblue/errors';
import type { TrainJob } from '@nearblue/jobs';
import { fetchVisits, planMatchup } from '@nearblue/matchup';
import { planPeriod } from '@nearblue/planning';
import { publishTasks } from '@nearblue/publish';
import { planOrbits, radianceRecords, readOrbit, type ExtractingOrbits } from '@nearblue/radiances';
import { retrievalTasks } from '@nearblue/retrieval';
import { localFolderOf, openStore, type Store } from '@nearblue/store';
import { readAirFiles, type Extracting } from '@nearblue/sunlight';
import {
  findDevice,
  fitModel,
  fitRadiances,
  trainingTasks,
  type Lessons,
  type Watching,
} from '@nearblue/training';
import { ApplicationFailure, Context } from '@temporalio/activity';
import type { Pool } from './pool';
import type { InputOf, TaskName } from './tasks';

const HEARTBEAT_MS = 1000;
const NOT_WORTH_RETRYING = [
  'InputError',
  'BadFileError',
  'StalePlanError',
  'OutageError',
  'DivergedError',
  'DeviceError',
];

function asFailure(error: unknown, store: string): unknown {
  if (!(error instanceof Error)) return error;
  if (codeOf(error) === 'ENOSPC') {
    return ApplicationFailure.retryable(
      `The disk that holds ${localFolderOf(store)} is full. Free some space and run again; finished work is kept.`,
      'DiskFull',
    );
  }
  return NOT_WORTH_RETRYING.includes(error.name)
    ? ApplicationFailure.nonRetryable(error.message, error.name)
    : error;
}

/** Adds what every activity needs: heartbeats, and no retries where they cannot help. */
function activity<Input, Result>(
  work: (store: string, input: Input, watching: Watching) => Promise<Result>,
) {
  return async (store: string, input: Input): Promise<Result> => {
    const context = Context.current();
    let details: unknown = context.info.heartbeatDetails;
    const beating = setInterval(() => context.heartbeat(details), HEARTBEAT_MS);
    const watching = {
      signal: context.cancellationSignal,
      report: (progress: unknown) => (details = progress),
    };
    try {
      // Work in a thread cannot be interrupted. It only writes keyed objects, so it may run on.
      return await Promise.race([work(store, input, watching), context.cancelled]);
    } catch (error) {
      throw asFailure(error, store);
    } finally {
      clearInterval(beating);
    }
  };
}

export function createActivities(pool: Pool, say: (message: string) => void, requireGpu?: boolean) {
  const here = <Input, Result>(
    task: (
      store: Store,
      input: Input,
      surroundings: Surroundings & Extracting & ExtractingOrbits,
    ) => Promise<Result>,
  ) =>
    activity(async (store, input: Input) =>
      task(await openStore(store), input, {
        say,
        signal: Context.current().cancellationSignal,
        inspect: (request) => pool.run('inspectFiles', store, request),
        extract: (extraction) => pool.run('extractAirFile', store, extraction),
        extractOrbit: (extraction) => pool.run('extractOrbit', store, extraction),
      }),
    );
  const inPool = <Name extends TaskName>(name: Name) =>
    activity((store, input: InputOf<Name>) => pool.run(name, store, input));
  return {
    io: {
      planPeriod: here(planPeriod),
      fetchScenes: here(fetchScenes),
      readAirFiles: here(readAirFiles),
      planMatchup: here(planMatchup),
      fetchVisits: here(fetchVisits),
      chooseModel: here(radianceRecords.chooseModel),
      planOrbits: here(planOrbits),
      unreadOrbits: here(radianceRecords.unreadOrbits),
      readOrbit: here(readOrbit),
      standardsFor: here(radianceRecords.standardsFor),
      planMaps: here(radianceRecords.planMaps),
      countScenes: here(compositeTasks.countScenes),
      countScenesToBin: here(compositeTasks.countScenesToBin),
      batchRows: inPool('batchRows'),
      periodRows: here(compositeTasks.periodRows),
      retrievalRows: here(retrievalTasks.retrievalRows),
      finishBatch: here(compositeTasks.finishBatch),
      publishOutputs: here(publishTasks.publishOutputs),
      registerModel: here(trainingTasks.registerModel),
    },
    cpu: {
      binScenes: inPool('binScenes'),
      sumBatchRow: inPool('sumBatchRow'),
      writeCompositeRow: inPool('writeCompositeRow'),
      computeSpan: inPool('computeSpan'),
      retrieveRow: inPool('retrieveRow'),
      finishOutput: inPool('finishOutput'),
      readVisits: inPool('readVisits'),
      finishMatchup: inPool('finishMatchup'),
      validateOutput: inPool('validateOutput'),
      collocateDay: inPool('collocateDay'),
      mapDay: inPool('mapDay'),
      mergeDays: inPool('mergeDays'),
      reportRadiances: inPool('reportRadiances'),
      prepareRadiances: inPool('prepareRadiances'),
      registerRadianceModel: inPool('registerRadianceModel'),
      synthesiseSpectra: inPool('synthesiseSpectra'),
      validateModel: inPool('validateModel'),
    },
    gpu: {
      requireGpu: activity((_store, _input: object, watching) => findDevice(true, watching)),
      fitModel: activity((_store, job: TrainJob, watching) =>
        fitModel({ ...job, requireGpu: job.requireGpu || requireGpu }, watching),
      ),
      fitRadiances: activity((_store, { job, prepared }: Lessons, watching) =>
        fitRadiances(
          { job: { ...job, requireGpu: job.requireGpu || requireGpu }, prepared },
          watching,
        ),
      ),
    },
  };
}
