import {
  ScheduleClient,
  type Client,
  type ScheduleDescription,
  type ScheduleHandle,
} from '@temporalio/client';

const overriding = <T extends object>(base: T, own: object) =>
  Object.assign(Object.create(base) as T, own);

/**
 * A handle whose update applies only while the schedule is as described. Temporal's API takes a
 * conflict token for that, and its TypeScript SDK sends none. A server may drop a stale update silently.
 */
export function conditionalHandle(
  { connection, options: { namespace, loadedDataConverter }, workflowService: service }: Client,
  { scheduleId, raw: { conflictToken } }: ScheduleDescription,
): ScheduleHandle {
  const workflowService = overriding(service, {
    updateSchedule: (request: object) => service.updateSchedule({ ...request, conflictToken }),
  });
  return new ScheduleClient({
    namespace,
    dataConverter: loadedDataConverter,
    connection: overriding(connection, { workflowService }),
  }).getHandle(scheduleId);
}
