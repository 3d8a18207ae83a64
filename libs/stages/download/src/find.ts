import { extentOf, type Period } from '@nearblue/core/periods';
import type { PeriodJob } from '@nearblue/jobs';
import type { Store } from '@nearblue/store';
import { mayBelong, mayBeNeeded, MOST_DAYS_OFF, sortEntries, type Entry } from './candidates';
import type { Catalogue } from './catalogue';
import { openListings } from './listings';
import { refusalFor } from './refusal';
import { loadRejections } from './rejections';
import type { TaskContext } from './remote/fetch';
import { fetchingFor } from './remote/holds';
import { surveyRemote, type Survey } from './remote/survey';
import { selectGranules, type Selection } from './select';

type Catalogued = Awaited<ReturnType<Catalogue>>;

/** A folder's entries, and a function that leaves out the sound granules that are far from a period. */
function indexOf(catalogued: Catalogued) {
  const entries = catalogued.map((entry): Entry => {
    const { path, size, sha256, stamp, packed } = entry;
    return { ...entry, file: sha256 ? { path, size, sha256, stamp, packed } : undefined };
  });
  const firsts = Float64Array.from(entries, ({ header }) => header?.days.first ?? -Infinity);
  const lasts = Float64Array.from(entries, ({ header }) => header?.days.last ?? Infinity);
  const near = (period: Period) => {
    const { first, last } = extentOf(period);
    return entries.filter(
      (_, i) => firsts[i] <= last + MOST_DAYS_OFF && lasts[i] >= first - MOST_DAYS_OFF,
    );
  };
  return { entries, near };
}

const indexes = new WeakMap<Catalogued, ReturnType<typeof indexOf>>();

async function surveyFolder(catalogue: Catalogue, job: PeriodJob, { inspect }: TaskContext) {
  const catalogued = await catalogue(inspect, {
    wanted: (header) => mayBelong(header, job),
    mayBeNeeded: (path) => mayBeNeeded(path, job),
  });
  const index = indexes.get(catalogued) ?? indexOf(catalogued);
  indexes.set(catalogued, index);
  return {
    entries: index.entries,
    near: job.brief ? index.near(job.period) : undefined,
    notes: [],
  };
}

/** Opens the files of a folder that some jobs will need, all at once and so on every core. */
export async function inspectAhead(
  store: Store,
  jobs: readonly PeriodJob[],
  { listings, inspect }: TaskContext,
): Promise<void> {
  if (!listings || jobs.length === 0 || fetchingFor(jobs[0])) return;
  const catalogue = await listings.catalogue(store, jobs[0].settings.source);
  await catalogue(inspect, {
    wanted: (header) => jobs.some((job) => mayBelong(header, job)),
    mayBeNeeded: (path) => jobs.some((job) => mayBeNeeded(path, job)),
  });
}

/** Finds a period's granules in its source, and says why they will not do if they will not. */
export async function findGranules(
  store: Store,
  job: PeriodJob,
  context: TaskContext,
): Promise<Selection & Pick<Survey, 'entries' | 'refusal'>> {
  const { listings = openListings() } = context;
  const rejections = await loadRejections(store, job.subject.variable);
  const select = (entries: readonly Entry[]) =>
    selectGranules(sortEntries(entries, job, rejections), job);
  const fetching = fetchingFor(job);
  const {
    entries,
    near = entries,
    notes,
    refusal,
  }: Survey & { near?: Entry[] } = fetching
    ? await surveyRemote(store, job, { ...context, listings, fetching, rejections, select })
    : await surveyFolder(await listings.catalogue(store, job.settings.source), job, context);
  const selection = select(near);
  selection.report.notes.unshift(...notes);
  return { ...selection, entries, refusal: refusal ?? refusalFor(selection.report, entries, job) };
}
