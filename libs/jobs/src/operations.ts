// Lists of jobs, schedules and events.
import type { Span } from '@nearblue/core/periods';
import { keyOf, putRecord, requireRecord, getRecord, type Store } from '@nearblue/store';
import { NO_RESULT, type PeriodJob, type PeriodResult, type ReprocessRequest } from './request';

/** Jobs that lie in the store, since there may be too many for a workflow to carry. */
export interface JobList {
  store: string;
  list: string;
  count: number;
}

export interface JobRef {
  list: string;
  index: number;
}

/** What a schedule keeps up to date. Schedules hold it, so only add to it. */
export interface Upkeep extends Pick<ReprocessRequest, 'settings' | 'subjects'> {
  span: Span;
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

const jobKey = ({ list, index }: JobRef) => `plans/${list}/job-${index}.json`;
const outcomeKey = ({ list, index }: JobRef) => `plans/${list}/outcome-${index}.json`;

export async function saveJobs(
  store: Store,
  location: string,
  jobs: readonly PeriodJob[],
): Promise<JobList> {
  const list = keyOf(jobs);
  for (const [index, job] of jobs.entries()) await putRecord(store, jobKey({ list, index }), job);
  return { store: location, list, count: jobs.length };
}

export const jobAt = (store: Store, ref: JobRef) => requireRecord<PeriodJob>(store, jobKey(ref));

export const saveOutcome = (store: Store, { result, ...ref }: JobRef & { result: PeriodResult }) =>
  putRecord(store, outcomeKey(ref), result);

export async function outcomesOf(store: Store, { list, count }: JobList): Promise<PeriodResult[]> {
  const outcomes: PeriodResult[] = [];
  const lost = { message: 'A result was not stored. Run the command again.', badInput: false };
  for (let index = 0; index < count; index++) {
    const outcome = await getRecord<PeriodResult>(store, outcomeKey({ list, index }));
    outcomes.push(outcome ?? { ...NO_RESULT, error: lost });
  }
  return outcomes;
}
