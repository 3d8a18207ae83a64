import type { Server } from '@nearblue/graph/cleanup';
import type { Connection } from '@temporalio/client';
import type { ClientConnectConfig } from '@temporalio/envconfig';

/** A hosted service may keep its id to itself, and has one address. */
export async function serverOf(
  { workflowService }: Pick<Connection, 'workflowService'>,
  { namespace = 'default', connectionOptions: { address = '' } }: ClientConnectConfig,
): Promise<Server> {
  const info = await workflowService.getClusterInfo({}).catch(() => undefined);
  return { id: `${info?.clusterId || address}/${namespace}`, address };
}
