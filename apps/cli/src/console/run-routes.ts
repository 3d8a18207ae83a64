import type { RunReport, RunSummary, Started } from '@nearblue/jobs/api';
import { InputError } from '@nearblue/core/errors';
import type { ReprocessRequest } from '@nearblue/jobs';
import { memo } from '@nearblue/core/memo';
import type { Client } from '@temporalio/client';
import { Hono } from 'hono';
import * as z from 'zod';
import type { Cluster } from '../cluster';
import { startOrJoin, type Launch } from '../launch';
import { cancelRun, listRuns, runOf, treeOf, wholeOf, type RunTree } from '../run-records';
import type { Backend } from './backend';
import { originOf } from './histories';
import { bodyOf, notFound, queryOf } from './input';
import { reportOf, summaryOf } from './run-reports';

const NAMED = z.object({ id: z.string().min(1).max(1000) });
const LISTING = z.object({ limit: z.coerce.number().int().min(1).max(500).default(50) });
const SHARED_FOR_MS = 500;

async function requireRun(client: Client, id: string): Promise<RunTree> {
  const tree = await treeOf(client, id);
  if (tree) return tree;
  throw notFound(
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
    workflowId: id,
    input: input as object,
    summary,
    attributes: { sensor: settings?.sensor },
  });
  return { run: id, joined };
}

export function runRoutes(backend: Backend) {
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

  return new Hono()
    .get('/runs', async (c) => {
      const { limit } = queryOf(c, LISTING);
      return c.json({ runs: await backend.withTemporal(({ client }) => list(client, limit)) });
    })
    .get('/run', async (c) => {
      const { id } = queryOf(c, NAMED);
      return c.json(await backend.withTemporal(({ client }) => report(client, id)));
    })
    .post('/run/cancel', async (c) => {
      const { id } = await bodyOf(c, NAMED);
      await backend.withTemporal(async ({ client }) => {
        const { state } = runOf((await requireRun(client, id)).described);
        if (state !== 'running') throw new InputError(`${id} has ended already: ${state}.`);
        await cancelRun(client, id);
      });
      return c.json({ id });
    })
    .post('/run/retry', async (c) => {
      const { id } = await bodyOf(c, NAMED);
      return c.json(await backend.withTemporal((cluster) => retry(cluster, id)));
    });
}
