// How long the binning alone takes, by Temporal's own record of a run.
import { joinEmbeddedServer } from '@nearblue/temporal';
import { Client, Connection } from '@temporalio/client';
import { measureNearblue } from './measure';

/** When each group of granules was handed out for binning, and when it was done, in seconds. */
async function binningTimes(client: Client): Promise<number[]> {
  const times: number[] = [];
  for await (const { workflowId, runId } of client.workflow.list()) {
    const { events } = await client.workflow.getHandle(workflowId, runId).fetchHistory();
    const binning = new Set<string>();
    for (const event of events ?? []) {
      if (event.activityTaskScheduledEventAttributes?.activityType?.name === 'binScenes')
        binning.add(String(event.eventId));
      const id = event.activityTaskCompletedEventAttributes?.scheduledEventId ?? event.eventId;
      if (binning.has(String(id)))
        times.push(Number(event.eventTime?.seconds) + (event.eventTime?.nanos ?? 0) / 1e9);
    }
  }
  return times;
}

/** Runs a command on a new server in `folder`. The time includes storing each granule's sums. */
export async function binningSeconds(args: readonly string[], folder: string): Promise<number> {
  const server = await joinEmbeddedServer(folder, console.error);
  try {
    await measureNearblue(args, { env: { TEMPORAL_ADDRESS: server.address } });
    const connection = await Connection.connect({ address: server.address });
    const times = await binningTimes(new Client({ connection })).finally(() => connection.close());
    if (times.length === 0) throw new Error('The run binned no granule.');
    return Math.max(...times) - Math.min(...times);
  } finally {
    await server.release();
  }
}
