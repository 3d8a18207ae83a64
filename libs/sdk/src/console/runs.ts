import { InputError } from '@nearblue/core/errors';
import { memo } from '@nearblue/core/memo';
import type { ReprocessRequest } from '@nearblue/jobs';
import type { RunReport, RunSummary, Started } from '@nearblue/jobs/api';
import type { Client } from '@temporalio/client';
import type { Cluster } from '../temporal/cluster';
import { startOrJoin, type Launch } from '../temporal/launch';
import { cancelRun, listRuns, runOf, treeOf, wholeOf, type RunTree } from '../temporal/run-records';
import type { Backend } from './backend';
import { NotFoundError } from './errors';
import { originOf } from './histories';
import { reportOf, summaryOf } from './run-reports';

const SHARED_FOR_MS = 500;

async function requireRun(client: Client, id: string): Promise<RunTree> {
  const tree = await treeOf(client, id);
  if (tree) return tree;
  throw new NotFoundError(
    `Temporal has no run ${id}. It forgets runs some time after they end; their products stay in the store.`,
  );
}

/** The same workflow with the same input, which reuses all that was done. */
async function retry(cluster: Cluster, id: string): Promise<Started> {
  const { described } = await requireRun(cluster.client, id);
  const whole = wholeOf(described);
  if (whole) throw new InputError(`${id} is a part of ${whole}. Retry that.`);
  const { type, input, summary = id } = await originOf(cluster.client, runOf(described));
  const { settings } = input as Partial<ReprocessRequest>;
  if (settings?.earthdata?.demo)
    throw new InputError('The archive of that run ended with the demo. Run "nearblue demo" again.');
  const { joined } = await startOrJoin(cluster, {
    type: type as Launch['type'],
    name: id,
    input: cluster.paths.fromServer(input as object),
    summary,
    attributes: { sensor: settings?.sensor },
  });
  return { run: id, joined };
}

export function runService(backend: Backend) {
  const lately = memo<RunReport>({ most: 100, forMs: SHARED_FOR_MS });
  const report = async (client: Client, id: string) => {
    const tree = await requireRun(client, id);
    const { runId, status } = tree.described;
    return lately(`${runId} ${status.name}`, () => reportOf(backend, client, tree));
  };

  async function list(client: Client, limit: number): Promise<RunSummary[]> {
    const runs = await listRuns(client, { limit });
    // A run that was started again goes by its latest try.
    const latest = runs.filter(({ id }, i) => runs.findIndex((run) => run.id === id) === i);
    return Promise.all(
      latest.map(async (run) => {
        const summary = await summaryOf(backend, client, run);
        if (run.endedAt) return summary;
        const { now, left, state, endedAt } = await report(client, run.id);
        return { ...summary, now, left, state, endedAt };
      }),
    );
  }

  return {
    list: (limit: number) => backend.withTemporal(({ client }) => list(client, limit)),
    report: (id: string) => backend.withTemporal(({ client }) => report(client, id)),
    cancel: (id: string) =>
      backend.withTemporal(async ({ client }) => {
        const { state } = runOf((await requireRun(client, id)).described);
        if (state !== 'running') throw new InputError(`${id} has ended already: ${state}.`);
        await cancelRun(client, id);
        return { id };
      }),
    retry: (id: string) => backend.withTemporal((cluster) => retry(cluster, id)),
  };
}
