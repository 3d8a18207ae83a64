import type { PeriodJob } from '@nearblue/jobs';
import type { Store } from '@nearblue/store';
import { once } from './lanes';
import { mayBelong, sortEntries, type Entry } from './candidates';
import { catalogueSource } from './catalogue';
import type { Inspect } from './inspect';
import { refusalFor } from './refusal';
import { loadRejections } from './rejections';
import type { Surroundings } from './remote/fetch';
import { fetchingFor } from './remote/holds';
import { listMirror } from './remote/mirror';
import { surveyRemote, type Survey } from './remote/survey';
import { selectGranules, type Selection } from './select';

async function surveyFolder(
  store: Store,
  source: string,
  jobs: readonly PeriodJob[],
  inspect: Inspect,
): Promise<Survey> {
  const own = jobs.filter(({ settings }) => settings.source === source);
  const listed = await catalogueSource(store, source, inspect, (header) =>
    own.some((job) => mayBelong(header, job)),
  );
  const entries = listed.map((entry): Entry => {
    const { path, size, sha256, stamp } = entry;
    return { ...entry, file: sha256 ? { path, size, sha256, stamp } : undefined };
  });
  return { entries, notes: [] };
}

/** `findGranules` for any of some jobs, which lists each folder and each mirror once. */
export function granuleFinder(
  store: Store,
  jobs: readonly PeriodJob[],
  surroundings: Surroundings,
) {
  const folder = once((source: string) => surveyFolder(store, source, jobs, surroundings.inspect));
  const rejected = once((variable?: string) => loadRejections(store, variable));
  const lister = { ...surroundings, listMirror: once((source: string) => listMirror(source)) };
  return async (job: PeriodJob): Promise<Selection & { refusal?: string }> => {
    const rejections = await rejected(job.subject.variable);
    const select = (entries: readonly Entry[]) =>
      selectGranules(sortEntries(entries, job, rejections), job);
    const fetching = fetchingFor(job);
    const { entries, notes, refusal } = fetching
      ? await surveyRemote(store, job, { ...lister, fetching, rejections, select })
      : await folder(job.settings.source);
    const selection = select(entries);
    selection.report.notes.unshift(...notes);
    return { ...selection, refusal: refusal ?? refusalFor(selection.report, entries, job) };
  };
}

/** Finds a period's granules in its source, and says why they will not do if they will not. */
export const findGranules = (store: Store, job: PeriodJob, surroundings: Surroundings) =>
  granuleFinder(store, [job], surroundings)(job);
