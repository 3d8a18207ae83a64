// The periods that are being built, from Temporal, and those that failed, from the store.
import type { Failure } from '@nearblue/graph/status';
import { VARIABLE_PREFIX, type PeriodJob } from '@nearblue/jobs';
import type { Attempt, Flags } from '@nearblue/jobs/api';
import { ATMOSPHERE } from '@nearblue/sensors';
import pMap from 'p-map';
import { scopeOf } from '../options/scope';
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
    ...scopeOf(job.settings),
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

const isVariable = ({ record }: Failure) => record.includes(`/${VARIABLE_PREFIX}`);

/** The flags of a run that asks again for some failures of one period. */
function flagsOf(failures: readonly Failure[]): Flags {
  const [{ sensor, period }] = failures;
  const named = (variables: boolean) =>
    failures.flatMap((one) => (isVariable(one) === variables ? one.product : [])).join();
  return {
    ...{ sensor: sensor === ATMOSPHERE ? undefined : sensor, period, ...scopeOf(failures[0]) },
    ...{ products: named(false) || undefined, variables: named(true) || undefined },
  };
}

/** Products that failed together are one attempt. The latest comes first. */
export function failedAttempts(failures: readonly Failure[]): Attempt[] {
  const groups = new Map<string, Failure[]>();
  for (const failure of failures) {
    const { sensor, period, grid, source, message, run, startedAt } = failure;
    const key = JSON.stringify([sensor, period, grid, source, message, run, startedAt]);
    groups.set(key, [...(groups.get(key) ?? []), failure]);
  }
  return Array.from(groups.values(), (group): Attempt => {
    const [{ sensor, period, grid, message, run, startedAt }] = group;
    return {
      ...{ sensor, period, grid, run, startedAt, ...scopeOf(group[0]) },
      ...{ state: 'failed', error: message, flags: flagsOf(group) },
      products: group.map(({ product }) => product),
    };
  }).sort((a, b) => b.startedAt.localeCompare(a.startedAt));
}
