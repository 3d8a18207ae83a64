// The periods that are being built, from Temporal, and those that failed, from the store.
import type { Failure } from '@nearblue/graph/status';
import type { PeriodJob } from '@nearblue/jobs';
import type { Attempt } from '@nearblue/jobs/api';
import { keyOf } from '@nearblue/store';
import pMap from 'p-map';
import { madeFor } from '../options/subjects';
import type { Cluster } from '../temporal/cluster';
import { findWorkflow, OURS, runOf, wholeOf } from '../temporal/run-records';
import { PERIOD_TYPES, startOf } from './histories';

const MOST_RUNNING = 500;
const AT_ONCE = 16;

async function attemptOf(
  { client, embedded, paths }: Cluster,
  store: string,
  id: string,
): Promise<Attempt | undefined> {
  // The listing lags.
  const latest = await findWorkflow(client, id);
  if (!latest) return undefined;
  const run = runOf(latest);
  if (run.state !== 'running') return undefined;
  const job = paths.fromServer((await startOf(client, run)).input as PeriodJob);
  const foreign = !embedded && job.settings.store !== store;
  // Earlier releases ran the composites behind a map of radiances as `unpublished` jobs.
  if (foreign || job.settings.dryRun || job.collocate || 'unpublished' in job) return undefined;
  return {
    sensor: job.settings.sensor,
    period: job.period.name,
    products: madeFor([job.subject]),
    state: 'running',
    run: wholeOf(latest) ?? latest.parentExecution?.workflowId ?? run.id,
    startedAt: run.startedAt,
  };
}

export async function listRunning(cluster: Cluster, store: string): Promise<Attempt[]> {
  const types = PERIOD_TYPES.map((type) => `"${type}"`).join(', ');
  const query = `${OURS} AND WorkflowType IN (${types}) AND ExecutionStatus="Running"`;
  const ids = new Set<string>();
  for await (const { workflowId } of cluster.client.workflow.list({ query }))
    if (ids.add(workflowId).size >= MOST_RUNNING) break;
  const attempts = await pMap(ids, (id) => attemptOf(cluster, store, id), { concurrency: AT_ONCE });
  return attempts.filter((attempt) => attempt !== undefined);
}

/** Products that failed together are one attempt. The latest comes first. */
export function failedAttempts(failures: readonly Failure[]): Attempt[] {
  const attempts = new Map<string, Attempt>();
  for (const { product, sensor, period, grid, message, run, startedAt } of failures) {
    const shared = { sensor, period, grid, error: message, run, startedAt };
    const products = [...(attempts.get(keyOf(shared))?.products ?? []), product];
    attempts.set(keyOf(shared), { ...shared, products, state: 'failed' });
  }
  return [...attempts.values()].sort((a, b) => b.startedAt.localeCompare(a.startedAt));
}
