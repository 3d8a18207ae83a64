import type { Planned } from '@nearblue/graph';
import type { fetchTasks, pixelTasks, recordTasks } from '@nearblue/graph/build';
import type {
  noteRecordFailure,
  recordPixelTasks,
  recordPlanTasks,
  recordStoreTasks,
} from '@nearblue/graph/records';
import type { planDue, recordFailure } from '@nearblue/graph/status';
import type { verificationTasks } from '@nearblue/graph/verify';
import type {
  Activities,
  loadJobs,
  Notice,
  PlanRequest,
  saveResults,
  TrainJob,
} from '@nearblue/jobs';
import type { fetchVisits, matchupTasks, planMatchup } from '@nearblue/matchup';
import type { Fitted, RadianceData, trainingTasks } from '@nearblue/training';
import { proxyActivities, type ActivityOptions } from '@temporalio/workflow';

const COMMON = {
  // Workers beat every few seconds, so a lost one is noticed long before the step times out.
  heartbeatTimeout: '30 seconds',
  cancellationType: 'WAIT_CANCELLATION_COMPLETED',
  retry: { maximumAttempts: 5, initialInterval: '1 second', maximumInterval: '1 minute' },
} satisfies ActivityOptions;

/** The first look at a season of Level 2 reads hundreds of gigabytes for their checksums. */
export const planning = proxyActivities<
  { planPeriod(store: string, request: PlanRequest): Promise<Planned> } & Activities<
    {
      planMatchup: typeof planMatchup;
      planDue: typeof planDue;
    } & typeof recordPlanTasks
  >
>({
  ...COMMON,
  taskQueue: 'io',
  startToCloseTimeout: '12 hours',
});

/** A download rides out a server's faults itself, so these retries are for lost workers and the store. */
export const downloads = proxyActivities<
  Activities<typeof fetchTasks & { fetchVisits: typeof fetchVisits }>
>({
  ...COMMON,
  taskQueue: 'io',
  startToCloseTimeout: '24 hours',
});

export const records = proxyActivities<
  Activities<
    typeof recordTasks &
      typeof recordStoreTasks &
      Pick<typeof trainingTasks, 'registerModel'> & {
        loadJobs: typeof loadJobs;
        saveResults: typeof saveResults;
      }
  >
>({
  ...COMMON,
  taskQueue: 'io',
  startToCloseTimeout: '10 minutes',
});

/** It reads the whole store. */
export const verification = proxyActivities<Activities<typeof verificationTasks>>({
  ...COMMON,
  taskQueue: 'io',
  startToCloseTimeout: '7 days',
});

/** The store may be what failed, so this gives up within a minute. */
export const failures = proxyActivities<
  Activities<{ recordFailure: typeof recordFailure; noteRecordFailure: typeof noteRecordFailure }>
>({
  taskQueue: 'io',
  startToCloseTimeout: '15 seconds',
  retry: { ...COMMON.retry, maximumAttempts: 3 },
});

export const pixels = proxyActivities<
  Activities<
    typeof pixelTasks &
      typeof recordPixelTasks &
      typeof matchupTasks &
      Omit<typeof trainingTasks, 'registerModel'>
  >
>({
  ...COMMON,
  taskQueue: 'cpu',
  startToCloseTimeout: '2 hours',
});

/** GPUs are often rented machines that can be taken away, and each try carries on from a checkpoint. */
export const gpu = proxyActivities<{
  requireGpu(store: string, input: object): Promise<unknown>;
  fitModel(store: string, job: TrainJob): Promise<Fitted>;
  fitRadiances(store: string, lessons: RadianceData): Promise<Fitted>;
}>({
  ...COMMON,
  taskQueue: 'gpu',
  startToCloseTimeout: '7 days',
  retry: { ...COMMON.retry, maximumAttempts: 10, maximumInterval: '10 seconds' },
});

/** These do not touch the store, so they work while it is out. A wait lasts as long as the other run. */
export const services = proxyActivities<{
  awaitEnd(store: string, workflowId: string): Promise<void>;
  notify(store: string, notice: Notice): Promise<void>;
}>({
  ...COMMON,
  taskQueue: 'io',
  startToCloseTimeout: '90 days',
});
