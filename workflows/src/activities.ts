import type { compositeTasks, fetchScenes } from '@nearblue/composite';
import type { Activities, jobAt, Notice, saveOutcome, TrainJob } from '@nearblue/jobs';
import type { fetchVisits, matchupTasks, planMatchup } from '@nearblue/matchup';
import type { PlanningActivities } from '@nearblue/graph/planning';
import type { publishTasks } from '@nearblue/publish';
import type { planOrbits, radianceRecords, radianceTasks, readOrbit } from '@nearblue/radiances';
import type { retrievalTasks } from '@nearblue/retrieval';
import type { planDue } from '@nearblue/graph/status';
import type { readAirFiles, sunlightTasks } from '@nearblue/ancillary';
import type { Fitted, Lessons, trainingTasks } from '@nearblue/training';
import type { validationTasks } from '@nearblue/validation';
import { proxyActivities, type ActivityOptions } from '@temporalio/workflow';

type Stages = Activities<
  typeof compositeTasks &
    typeof retrievalTasks &
    Pick<typeof sunlightTasks, 'computeSpan'> &
    typeof publishTasks &
    typeof matchupTasks &
    typeof validationTasks &
    typeof radianceTasks &
    typeof trainingTasks & { jobAt: typeof jobAt; saveOutcome: typeof saveOutcome }
>;
type PixelWork =
  | 'binScenes'
  | 'sumBatchRow'
  | 'writeCompositeRow'
  | 'computeSpan'
  | 'retrieveRow'
  | 'finishOutput'
  | 'synthesiseSpectra'
  | 'validateModel'
  | 'prepareRadiances'
  | 'registerRadianceModel'
  | keyof typeof radianceTasks
  | keyof typeof matchupTasks
  | keyof typeof validationTasks;

const COMMON = {
  // Workers beat every few seconds, so a lost one is noticed long before the step times out.
  heartbeatTimeout: '30 seconds',
  cancellationType: 'WAIT_CANCELLATION_COMPLETED',
  retry: { maximumAttempts: 5, initialInterval: '1 second', maximumInterval: '1 minute' },
} satisfies ActivityOptions;

/** The first look at a season of Level 2 reads hundreds of gigabytes for their checksums. */
export const planning = proxyActivities<
  PlanningActivities &
    Activities<
      {
        planMatchup: typeof planMatchup;
        planOrbits: typeof planOrbits;
        planDue: typeof planDue;
      } & typeof radianceRecords
    >
>({
  ...COMMON,
  taskQueue: 'io',
  startToCloseTimeout: '12 hours',
});

/** A download rides out a server's faults itself, so these retries are for lost workers and the store. */
export const downloads = proxyActivities<
  Activities<{
    fetchScenes: typeof fetchScenes;
    fetchVisits: typeof fetchVisits;
    readAirFiles: typeof readAirFiles;
    readOrbit: typeof readOrbit;
  }>
>({
  ...COMMON,
  taskQueue: 'io',
  startToCloseTimeout: '24 hours',
});

export const records = proxyActivities<Omit<Stages, PixelWork>>({
  ...COMMON,
  taskQueue: 'io',
  startToCloseTimeout: '10 minutes',
});

export const pixels = proxyActivities<Pick<Stages, PixelWork>>({
  ...COMMON,
  taskQueue: 'cpu',
  startToCloseTimeout: '2 hours',
});

/** GPUs are often rented machines that can be taken away, and each try carries on from a checkpoint. */
export const gpu = proxyActivities<{
  requireGpu(store: string, input: object): Promise<unknown>;
  fitModel(store: string, job: TrainJob): Promise<Fitted>;
  fitRadiances(store: string, lessons: Lessons): Promise<Fitted>;
}>({
  ...COMMON,
  taskQueue: 'gpu',
  startToCloseTimeout: '7 days',
  retry: { ...COMMON.retry, maximumAttempts: 10, maximumInterval: '10 seconds' },
});

/** These do not touch the store, so they work while it is out. A wait lasts as long as the other run. */
export const errands = proxyActivities<{
  awaitEnd(store: string, workflowId: string): Promise<void>;
  notify(store: string, notice: Notice): Promise<void>;
}>({
  ...COMMON,
  taskQueue: 'io',
  startToCloseTimeout: '90 days',
});
