import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '@nearblue/core/errors';
import { existingStore, localFolderOf, requireWritableBelow } from '@nearblue/store';
import type { EmbeddedServer } from '@nearblue/temporal';
import type { PathMapping } from '@nearblue/worker';
import type { Client, Connection } from '@temporalio/client';
import { loadClientConnectConfig, type ClientConnectConfig } from '@temporalio/envconfig';
import type { Caller, Options } from '../caller';
import { storeOf } from '../options/values';
import type * as Temporal from './client';
import { shareEmbeddedServer } from './sharing';

export interface Cluster {
  client: Client;
  connection: Connection;
  config: ClientConnectConfig;
  paths: PathMapping;
  embedded?: EmbeddedServer;
}

/**
 * Uses the cluster that Temporal's own settings name, or else the store's embedded server.
 * `prepare` comes before `use`, and runs while that server starts.
 */
export async function withCluster<T>(
  { say, sayOnce, signal }: Caller,
  store: string,
  use: (cluster: Cluster) => Promise<T>,
  prepare?: () => Promise<unknown>,
): Promise<T> {
  const configured = loadClientConnectConfig();
  let preparing: Promise<[typeof Temporal, unknown]> | undefined;
  const prepared = () => (preparing ??= Promise.all([import('./client'), prepare?.()]));
  // A failure is met below, where the server is sure to be released.
  const onStarting = () => void prepared().catch(() => undefined);
  const startServer = () => {
    const folder = localFolderOf(store);
    requireWritableBelow(folder, ['temporal', 'temporal/temporal.db']);
    return shareEmbeddedServer(join(folder, 'temporal'), say, onStarting);
  };
  const embedded = configured.connectionOptions.address ? undefined : await startServer();
  const connectAndUse = async () => {
    const [{ openClient, Connection }] = await prepared();
    const config = embedded
      ? { connectionOptions: { address: embedded.address }, namespace: 'default' }
      : configured;
    const { address = '' } = config.connectionOptions;
    sayOnce(
      embedded
        ? `Temporal's web UI is at ${embedded.webUi} while this runs`
        : `using the Temporal cluster at ${address}`,
    );
    const connection = await Connection.connect(config.connectionOptions).catch(
      (error: unknown) => {
        const advice = embedded
          ? 'Run the command again.'
          : 'Check TEMPORAL_ADDRESS, or unset it to use the embedded server.';
        throw new Error(`Cannot reach Temporal at ${address} (${messageOf(error)}). ${advice}`);
      },
    );
    // An idle connection holds no process open. Closing it under a call that gRPC is retrying would crash.
    const { namespace } = config;
    const opened = await openClient({ connection, namespace }, store, embedded !== undefined);
    signal?.throwIfAborted();
    return use({ ...opened, connection, config, embedded });
  };
  if (!embedded) return connectAndUse();
  const finished = new AbortController();
  try {
    return await Promise.race([connectAndUse(), embedded.untilDamaged(finished.signal)]);
  } finally {
    finished.abort();
    await embedded.release();
  }
}

/** For the commands that only look: a mistyped store must not get a server and a folder of its own. */
export async function withKnownCluster<T>(
  options: Options,
  use: (cluster: Cluster) => Promise<T>,
): Promise<T> {
  const store = storeOf(options);
  const hasServer =
    loadClientConnectConfig().connectionOptions.address ??
    existsSync(join(localFolderOf(store), 'temporal'));
  if (!hasServer) await existingStore(store);
  return withCluster(options, store, use);
}

const ANSWER_WITHIN_MS = 3000;

/** After a run has ended. If the lists show that already, the embedded server need not linger. */
export async function noteIndexed({ client, embedded }: Cluster): Promise<void> {
  if (!embedded?.isUp()) return;
  const ask = () => client.workflow.count('TaskQueue="io" AND ExecutionStatus="Running"');
  const open = await client.withDeadline(Date.now() + ANSWER_WITHIN_MS, ask).catch(() => undefined);
  if (open?.count === 0) embedded.needsNoGrace();
}

export async function isAnswering({ connection, embedded }: Cluster): Promise<boolean> {
  if (embedded) return embedded.isUp();
  const ask = () => connection.workflowService.getSystemInfo({});
  return connection.withDeadline(Date.now() + ANSWER_WITHIN_MS, ask).then(
    () => true,
    () => false,
  );
}
