import type { PeriodJob } from '@nearblue/jobs';
import type { Store } from '@nearblue/store';
import { mayBelong, sortEntries, type Entry } from './candidates';
import { catalogueSource } from './catalogue';
import type { Inspect } from './inspect';
import { refusalFor } from './refusal';
import { loadRejections } from './rejections';
import type { Surroundings } from './remote/fetch';
import { fetchingFor } from './remote/holds';
import { surveyRemote, type Survey } from './remote/survey';
import { selectGranules, type Selection } from './select';

async function surveyFolder(store: Store, job: PeriodJob, inspect: Inspect): Promise<Survey> {
  const listed = await catalogueSource(store, job.settings.source, inspect, (header) =>
    mayBelong(header, job),
  );
  const entries = listed.map((entry): Entry => {
    const { path, size, sha256, stamp } = entry;
    return { ...entry, file: sha256 ? { path, size, sha256, stamp } : undefined };
  });
  return { entries, notes: [] };
}

/** Finds a period's granules in its source, and says why they will not do if they will not. */
export async function findGranules(
  store: Store,
  job: PeriodJob,
  surroundings: Surroundings,
): Promise<Selection & { refusal?: string }> {
  const rejections = await loadRejections(store, job.subject.variable);
  const select = (entries: readonly Entry[]) =>
    selectGranules(sortEntries(entries, job, rejections), job);
  const fetching = fetchingFor(job);
  const { entries, notes, refusal } = fetching
    ? await surveyRemote(store, job, { ...surroundings, fetching, rejections, select })
    : await surveyFolder(store, job, surroundings.inspect);
  const selection = select(entries);
  selection.report.notes.unshift(...notes);
  return { ...selection, refusal: refusal ?? refusalFor(selection.report, entries, job) };
}
