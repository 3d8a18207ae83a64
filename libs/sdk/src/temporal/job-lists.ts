// Runs a list of jobs as one workflow, which can be joined, cancelled and run again.
import {
  loadResults,
  saveJobs,
  type PeriodJob,
  type PeriodResult,
  type RunResults,
} from '@nearblue/jobs';
import { openStore } from '@nearblue/store';
import type { Caller, Options } from '../caller';
import type { Cluster } from './cluster';
import { runOn, startRun, type Launch } from './launch';
import { withPool } from './local-worker';

export interface Listing {
  /** The start of the workflow's id. */
  name: string;
  summary: string;
  jobs: PeriodJob[];
}

export function sayDetached({ say }: Caller, { embedded }: Cluster, workflowId: string): void {
  say(
    `started ${workflowId}. "nearblue runs show" follows it${embedded ? ', and it goes on only while "nearblue up" is running' : ''}`,
  );
}

/** Stores the jobs, for the workflow to read. There must be one or more. */
async function prepare({ name, summary, jobs }: Listing) {
  const { store: location, sensor } = jobs[0].settings;
  const store = await openStore(location);
  const list = await saveJobs(store, location, jobs);
  const launch: Launch = {
    type: 'buildList',
    name,
    identity: jobs,
    input: list,
    summary,
    attributes: jobs.every(({ settings }) => settings.sensor === sensor) ? { sensor } : {},
  };
  return { store, launch };
}

export const startJobs = async (cluster: Cluster, listing: Listing) =>
  startRun(cluster, (await prepare(listing)).launch);

/** There are no results with `--detach`. */
export async function runJobs(
  cluster: Cluster,
  listing: Listing,
  options: Options,
): Promise<{ run: string; results?: PeriodResult[] }> {
  if (options.detach) {
    const { run } = await startJobs(cluster, listing);
    sayDetached(options, cluster, run);
    return { run };
  }
  const { store, launch } = await prepare(listing);
  const { run, result } = await withPool(options, (pool) =>
    runOn<RunResults>(options, cluster, launch, options.worker ? pool : undefined),
  );
  return { run, results: await loadResults(store, result) };
}
