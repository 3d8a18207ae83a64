import type { PeriodJob } from '@nearblue/jobs';
import { extentOf, type Period } from '@nearblue/core/periods';
import type { Store } from '@nearblue/store';
import { once } from './lanes';
import { mayBelong, mayBeNeeded, MOST_DAYS_OFF, sortEntries, type Entry } from './candidates';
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
  const listed = await catalogueSource(store, source, inspect, {
    wanted: (header) => own.some((job) => mayBelong(header, job)),
    mayBeNeeded: (path) => own.some((job) => mayBeNeeded(path, job)),
  });
  const entries = listed.map((entry): Entry => {
    const { path, size, sha256, stamp, packed } = entry;
    return { ...entry, file: sha256 ? { path, size, sha256, stamp, packed } : undefined };
  });
  return { entries, notes: [] };
}

/** Gives a function that leaves out the sound granules that are far from a period. */
function byPeriod(entries: readonly Entry[]): (period: Period) => Entry[] {
  const firsts = Float64Array.from(entries, ({ header }) => header?.days.first ?? -Infinity);
  const lasts = Float64Array.from(entries, ({ header }) => header?.days.last ?? Infinity);
  return (period) => {
    const { first, last } = extentOf(period);
    return entries.filter(
      (_, i) => firsts[i] <= last + MOST_DAYS_OFF && lasts[i] >= first - MOST_DAYS_OFF,
    );
  };
}

/**
 * `findGranules` for any of some jobs, which lists each folder and each mirror once. With several
 * jobs, a report leaves out other sensors' files of other days.
 */
export function granuleFinder(
  store: Store,
  jobs: readonly PeriodJob[],
  surroundings: Surroundings,
) {
  const folder = once((source: string) => surveyFolder(store, source, jobs, surroundings.inspect));
  const near = once((entries: readonly Entry[]) => Promise.resolve(byPeriod(entries)));
  const rejected = once((variable?: string) => loadRejections(store, variable));
  const lister = { ...surroundings, listMirror: once((source: string) => listMirror(source)) };
  return async (job: PeriodJob): Promise<Selection & Pick<Survey, 'entries' | 'refusal'>> => {
    const rejections = await rejected(job.subject.variable);
    const select = (entries: readonly Entry[]) =>
      selectGranules(sortEntries(entries, job, rejections), job);
    const fetching = fetchingFor(job);
    const { entries, notes, refusal } = fetching
      ? await surveyRemote(store, job, { ...lister, fetching, rejections, select })
      : await folder(job.settings.source);
    const selection = select(
      jobs.length > 1 && !fetching ? (await near(entries))(job.period) : entries,
    );
    selection.report.notes.unshift(...notes);
    return {
      ...selection,
      entries,
      refusal: refusal ?? refusalFor(selection.report, entries, job),
    };
  };
}

/** Finds a period's granules in its source, and says why they will not do if they will not. */
export const findGranules = (store: Store, job: PeriodJob, surroundings: Surroundings) =>
  granuleFinder(store, [job], surroundings)(job);
