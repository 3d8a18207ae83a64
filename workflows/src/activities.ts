import type { compositeTasks } from '@nearblue/composite';
import type { Activities } from '@nearblue/jobs';
import type { PlanningActivities } from '@nearblue/planning';
import type { publishTasks } from '@nearblue/publish';
import type { retrievalTasks } from '@nearblue/retrieval';
import { proxyActivities, type ActivityOptions } from '@temporalio/workflow';

type Composite = Activities<typeof compositeTasks>;
type Publish = Activities<typeof publishTasks>;

const COMMON = {
  // Workers beat every few seconds, so a lost one is noticed long before the step times out.
  heartbeatTimeout: '30 seconds',
  cancellationType: 'WAIT_CANCELLATION_COMPLETED',
  retry: { maximumAttempts: 5, initialInterval: '1 second', maximumInterval: '1 minute' },
} satisfies ActivityOptions;

/** The first look at a season of Level 2 reads hundreds of gigabytes for their checksums. */
export const planning = proxyActivities<PlanningActivities>({
  ...COMMON,
  taskQueue: 'io',
  startToCloseTimeout: '12 hours',
});

export const records = proxyActivities<
  Pick<Composite & Publish, 'sizeBatch' | 'finishBatch' | 'publishOutputs'>
>({
  ...COMMON,
  taskQueue: 'io',
  startToCloseTimeout: '10 minutes',
});

export const pixels = proxyActivities<
  Pick<Composite & Publish, 'binScenes' | 'sumBatchRow' | 'writeCompositeRow' | 'finishOutput'> &
    Activities<typeof retrievalTasks>
>({ ...COMMON, taskQueue: 'cpu', startToCloseTimeout: '2 hours' });
