// The periods that are being built, and those whose last try failed.
import { memo } from '@nearblue/core/memo';
import type { PeriodJob } from '@nearblue/jobs';
import type { Attempt } from '@nearblue/jobs/api';
import type { WorkflowExecutionInfo } from '@temporalio/client';
import pMap from 'p-map';
import { madeFor } from '../options/subjects';
import type { Cluster } from '../temporal/cluster';
import { errorOf, findWorkflow, OURS, runOf, wholeOf } from '../temporal/run-records';
import { PERIOD_TYPES, startOf } from './histories';

const MOST_ATTEMPTS = 500;
const AT_ONCE = 16;
const errors = memo<string | undefined>({ most: 2 * MOST_ATTEMPTS });
/** A try that has been followed by another stays so. */
const outdated = new Set<string>();

async function attemptOf(
  { client, embedded, paths }: Cluster,
  store: string,
  listed: WorkflowExecutionInfo,
): Promise<Attempt | undefined> {
  // The listing lags.
  const latest = await findWorkflow(client, listed.workflowId);
  if (!latest) return undefined;
  if (latest.runId !== listed.runId && listed.closeTime) outdated.add(listed.runId);
  const run = runOf(latest);
  if (['completed', 'cancelled'].includes(run.state)) return undefined;
  const job = paths.fromServer((await startOf(client, run)).input as PeriodJob);
  const foreign = !embedded && job.settings.store !== store;
  // Earlier releases ran the composites behind a map of radiances as `unpublished` jobs.
  if (foreign || job.settings.dryRun || job.collocate || 'unpublished' in job) return undefined;
  const running = run.state === 'running';
  return {
    sensor: job.settings.sensor,
    period: job.period.name,
    products: madeFor([job.subject]),
    state: running ? 'running' : 'failed',
    error: running ? undefined : await errors(run.runId, () => errorOf(client, run)),
    run: wholeOf(latest) ?? latest.parentExecution?.workflowId ?? run.id,
    startedAt: run.startedAt,
  };
}

export async function listAttempts(cluster: Cluster, store: string): Promise<Attempt[]> {
  const types = PERIOD_TYPES.map((type) => `"${type}"`).join(', ');
  const query = `${OURS} AND WorkflowType IN (${types}) AND ExecutionStatus IN ("Running", "Failed", "Terminated", "TimedOut")`;
  const latest = new Map<string, WorkflowExecutionInfo>();
  if (outdated.size > 100 * MOST_ATTEMPTS) outdated.clear();
  for await (const info of cluster.client.workflow.list({ query })) {
    if (!outdated.has(info.runId) && !latest.has(info.workflowId))
      latest.set(info.workflowId, info);
    if (latest.size >= MOST_ATTEMPTS) break;
  }
  const attempts = await pMap([...latest.values()], (info) => attemptOf(cluster, store, info), {
    concurrency: AT_ONCE,
  });
  return attempts.filter((attempt) => attempt !== undefined);
}
