// Lists of jobs, schedules and events.
import type { Span } from '@nearblue/core/periods';
import { keyOf, locationOf, putRecord, relocate, requireRecord, type Store } from '@nearblue/store';
import pMap from 'p-map';
import { PLANS } from './nodes';
import type { PeriodJob, PeriodResult, ReprocessRequest } from './request';

/** Jobs that lie in the store, since there may be too many for a workflow to carry. */
export interface JobList {
  store: string;
  list: string;
  count: number;
}

/** A run's results: the store's keys for all but the last page of them, and then that page. */
export interface RunResults {
  store: string;
  pages: string[];
  last: PeriodResult[];
}

/** What a schedule keeps up to date. Schedules hold it, so only add to it. */
export interface ScheduledJob extends Pick<ReprocessRequest, 'settings' | 'subjects'> {
  span: Span;
}

/** A schedule that verifies a store. Schedules hold it, so only add to it. */
export interface ScheduledVerification {
  settings: { store: string };
  /** The settings file's section, for a repair that has to download. */
  earthdata?: object;
  repair: boolean;
}

/** What `verify --json` prints. */
export interface Verified {
  objects: number;
  bytes: number;
  /** The objects of earlier releases that have no checksum, and those that `--repair` gave one. */
  unchecked: number;
  adopted: number;
  damaged: { path: string; problem: string; repaired: boolean }[];
}

/** What the webhook is told. */
export type Notice = {
  store: string;
  workflowId?: string;
  sensor?: string;
  period?: string;
} & (
  | { event: 'published'; products: { product: string; path: string }[]; rollback?: boolean }
  | { event: 'failed'; error: string }
);

const RECORDS_AT_ONCE = 16;

const jobKey = (list: string, index: number) => `${PLANS}/${list}/job-${index}.json`;

export async function saveJobs(
  store: Store,
  location: string,
  jobs: readonly PeriodJob[],
): Promise<JobList> {
  const list = keyOf(jobs);
  await pMap(jobs, (job, index) => putRecord(store, jobKey(list, index), job), {
    concurrency: RECORDS_AT_ONCE,
  });
  return { store: location, list, count: jobs.length };
}

export const loadJobs = (store: Store, { list, indices }: { list: string; indices: number[] }) =>
  pMap(
    indices,
    async (index) => {
      const job = await requireRecord<PeriodJob>(store, jobKey(list, index));
      return relocate(store, job, job.settings.store);
    },
    { concurrency: RECORDS_AT_ONCE },
  );

/** Gives the page's key. */
export async function saveResults(store: Store, results: PeriodResult[]): Promise<string> {
  const key = `${PLANS}/${keyOf(results)}/results.json`;
  await putRecord(store, key, { store: locationOf(store), results });
  return key;
}

export async function loadResults(store: Store, { pages, last }: RunResults) {
  const stored = await pMap(
    pages,
    (key) => requireRecord<{ store?: string; results: PeriodResult[] }>(store, key),
    {
      concurrency: RECORDS_AT_ONCE,
    },
  );
  return [...stored.flatMap((page) => relocate(store, page.results, page.store)), ...last];
}
