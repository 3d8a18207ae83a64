import type { PeriodJob } from '@nearblue/jobs';
import type { Store } from '@nearblue/store';
import { mayBelong, sortEntries } from './candidates';
import { catalogueSource, type Inspect } from './catalogue';
import { inspectFiles } from './inspect';
import { refusalFor } from './refusal';
import { loadRejections } from './rejections';
import { selectGranules, type Selection } from './select';

export type { Inspect } from './catalogue';
export { rejectFile } from './rejections';
export type { Selection } from './select';
export { listFile } from './walk';

export const downloadTasks = { inspectFiles };

/** Finds a period's granules in a folder tree, and says why they will not do if they will not. */
export async function findGranules(
  store: Store,
  job: PeriodJob,
  inspect: Inspect,
): Promise<Selection & { refusal?: string }> {
  const entries = await catalogueSource(store, job.settings.source, inspect, (header) =>
    mayBelong(header, job),
  );
  const rejections = await loadRejections(store, job.subject.variable);
  const selection = selectGranules(sortEntries(entries, job, rejections), job);
  return { ...selection, refusal: refusalFor(selection.report, entries, job) };
}
