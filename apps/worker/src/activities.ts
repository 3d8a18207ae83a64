import { signerFor, type Server } from '@nearblue/graph/cleanup';
import { compositeTasks, fetchScenes } from '@nearblue/composite';
import type { Surroundings } from '@nearblue/download';
import { jobAt, saveOutcome, type TrainJob } from '@nearblue/jobs';
import { fetchVisits, planMatchup } from '@nearblue/matchup';
import { planPeriod } from '@nearblue/graph/planning';
import { publishTasks } from '@nearblue/publish';
import { planOrbits, radianceRecords, readOrbit, type ExtractingOrbits } from '@nearblue/radiances';
import { retrievalTasks } from '@nearblue/retrieval';
import { planDue } from '@nearblue/graph/status';
import { afterCleaning, openStore, type Store } from '@nearblue/store';
import { readAirFiles, type Extracting } from '@nearblue/ancillary';
import {
  findDevice,
  fitModel,
  fitRadiances,
  trainingTasks,
  type Lessons,
} from '@nearblue/training';
import { Context } from '@temporalio/activity';
import { activity } from './activity';
import { awaitEnd, notify } from './errands';
import type { Pool } from './pool';
import type { InputOf, TaskName } from './tasks';

type Task<Input, Result> = (
  store: Store,
  input: Input,
  surroundings: Surroundings & Extracting & ExtractingOrbits,
) => Promise<Result>;

export function createActivities(
  pool: Pool,
  say: (message: string) => void,
  { server, requireGpu }: { server: Server; requireGpu?: boolean },
) {
  const sign = signerFor(server);
  const here = <Input, Result>(task: Task<Input, Result>) =>
    activity(async (location, input: Input) => {
      const store = await openStore(location);
      await sign(store);
      return task(store, input, {
        say,
        signal: Context.current().cancellationSignal,
        inspect: (request) => pool.run('inspectFiles', location, request),
        extract: (extraction) => pool.run('extractAirFile', location, extraction),
        extractOrbit: (extraction) => pool.run('extractOrbit', location, extraction),
      });
    });
  /** A run's first step, which waits for a `gc` that has not seen the run. */
  const first = <Input, Result>(task: Task<Input, Result>) =>
    here(async (store, input: Input, surroundings) => {
      await afterCleaning(store);
      return task(store, input, surroundings);
    });
  const inPool = <Name extends TaskName>(name: Name) =>
    activity((store, input: InputOf<Name>) => pool.run(name, store, input));
  return {
    io: {
      planPeriod: first(planPeriod),
      planDue: first(planDue),
      jobAt: here(jobAt),
      saveOutcome: here(saveOutcome),
      awaitEnd: activity(awaitEnd),
      notify: activity(notify),
      fetchScenes: here(fetchScenes),
      readAirFiles: here(readAirFiles),
      planMatchup: first(planMatchup),
      fetchVisits: here(fetchVisits),
      chooseModel: here(radianceRecords.chooseModel),
      planOrbits: first(planOrbits),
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
