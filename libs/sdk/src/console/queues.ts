// Who works on each queue, and how much waits there.
import type { Queue } from '@nearblue/jobs/api';
import { QUEUES } from '@nearblue/worker';
import type { Client } from '@temporalio/client';
import proto from '@temporalio/proto';
import type { RunTree } from '../temporal/run-records';
import { millisecondsOf } from './timestamps';

const { PendingActivityState, TaskQueueType } = proto.temporal.api.enums.v1;
const { TASK_QUEUE_TYPE_WORKFLOW: WORKFLOW_TASKS, TASK_QUEUE_TYPE_ACTIVITY: ACTIVITY_TASKS } =
  TaskQueueType;
/** An idle worker asks anew each minute. Temporal lists a dead one for five. */
const POLLED_WITHIN_MS = 75_000;

/** A worker whose slots are all taken does not poll, but shows in the activities that it runs. */
function busyOn(queue: string, { described, below }: RunTree): string[] {
  const own = (described.raw.pendingActivities ?? []).filter(
    ({ state, activityOptions }) =>
      state === PendingActivityState.PENDING_ACTIVITY_STATE_STARTED &&
      activityOptions?.taskQueue?.name === queue,
  );
  return [
    ...own.flatMap(({ lastWorkerIdentity }) => lastWorkerIdentity || []),
    ...below.flatMap((tree) => busyOn(queue, tree)),
  ];
}

async function queueOf(client: Client, name: string, open: readonly RunTree[]): Promise<Queue> {
  const parts = await Promise.all(
    [ACTIVITY_TASKS, ...(name === 'io' ? [WORKFLOW_TASKS] : [])].map((taskQueueType) =>
      client.workflowService.describeTaskQueue({
        namespace: client.options.namespace,
        taskQueue: { name },
        taskQueueType,
        reportStats: true,
      }),
    ),
  );
  const polling = parts[0].pollers.flatMap(({ identity, lastAccessTime }) =>
    identity && Date.now() - millisecondsOf(lastAccessTime) < POLLED_WITHIN_MS ? identity : [],
  );
  const workers = [...new Set([...polling, ...open.flatMap((tree) => busyOn(name, tree))])].sort();
  const stats = parts.flatMap((part) => part.stats ?? []);
  if (stats.length === 0) return { name, workers };
  return {
    name,
    workers,
    backlog: stats.reduce((sum, one) => sum + Number(one.approximateBacklogCount ?? 0), 0),
    oldestSeconds:
      Math.max(...stats.map((one) => millisecondsOf(one.approximateBacklogAge))) / 1000,
  };
}

export const listQueues = (client: Client, open: readonly RunTree[]) =>
  Promise.all(QUEUES.map((name) => queueOf(client, name, open)));
