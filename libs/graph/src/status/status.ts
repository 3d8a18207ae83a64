// Every published product, and why it is stale if it is.
import pMap from 'p-map';
import { type TaskContext } from '@nearblue/download';
import { InputError } from '@nearblue/core/errors';
import { EARTHDATA, zarrFolder, type PeriodJob } from '@nearblue/jobs';
import { readsGranules } from '@nearblue/products';
import type { Store } from '@nearblue/store';
import { countOf } from '@nearblue/core/text';
import { inWords, merged, type Cause, type Staleness } from './causes';
import { someOf } from './changes';
import { isDemo, jobOf, type Context } from './job';
import { recallChecks, recordChecks, searchKey, type SourceCheck } from './source-checks';
import { makingCauses } from './making';
import {
  listPublished,
  RECORDS_AT_ONCE,
  type Filter,
  type Place,
  type Published,
  type Unreadable,
} from './published';
import { sourceReader, type Rebuild } from './sources';
import { modelsInUse } from '../models';
import { damageFinder } from './damage';

const SLOW_LOOKS_AT_ONCE = 4;

export interface Survey extends Context {
  filter?: Filter;
  /** `none` reads manifests alone. `slow` also asks NASA, lists the atmosphere and the orbits, and looks at every product's files. */
  looks: 'none' | 'quick' | 'slow';
  /** Opens a source's new files elsewhere than on this thread. */
  inspect?: TaskContext['inspect'];
}

export interface Assessment extends Staleness {
  place: Published | Unreadable;
  subject?: Rebuild;
  /** When it was last compared with those of its sources that are too slow to ask each time. */
  comparedAt?: string;
}

export interface ProductStatus extends Omit<Place, 'folder'> {
  path: string;
  state: 'current' | 'stale';
  causes: string[];
  notes: string[];
  simulated?: boolean;
  source?: string;
  key?: string;
  previous?: string;
  publishedAt?: string;
  comparedAt?: string;
}

function ofManifest({ head: { tally }, pointer }: Published): Staleness {
  const { failed, firstFailed, nrt } = tally;
  const detail = firstFailed && `${someOf(failed, firstFailed)}: ${firstFailed.reason}`;
  return {
    causes: detail ? [{ kind: 'failed granules', detail, needsSource: true }] : [],
    notes: [
      ...(nrt > 0 ? [`made of ${countOf(nrt, 'near-real-time file')}`] : []),
      ...(pointer.rolledBack ? [`rolled back from ${pointer.previous ?? ''}`] : []),
    ],
  };
}

const damaged = (detail: string): Staleness => ({
  causes: [{ kind: 'damaged', detail }],
  notes: [],
});

/** Which of a product's sources can be listed at once, and which cannot. */
function sourcesOf({ job }: Rebuild) {
  const { settings, subject } = job;
  if (isDemo(job)) return { quick: [], slow: [] };
  if (settings.radiances) return { quick: [], slow: ['radiances'] as const };
  const granules = readsGranules(subject) ? (['granules'] as const) : [];
  const air = settings.air ? (['atmosphere'] as const) : [];
  return settings.source === EARTHDATA
    ? { quick: [], slow: [...granules, ...air] }
    : { quick: granules, slow: air };
}

export async function surveyProducts(store: Store, survey: Survey): Promise<Assessment[]> {
  const places = await listPublished(store, survey.filter);
  const subjects = new Map<Place, Rebuild>();
  for (const published of places)
    if ('head' in published) subjects.set(published, { published, job: jobOf(published, survey) });
  const read = sourceReader(store, [...subjects.values()], survey.inspect);
  const inUse = modelsInUse(store);
  const readable = Array.from(subjects.values(), ({ published }) => published);
  const damage = await damageFinder(store, readable, survey.looks);
  const [recall, learnt] = [await recallChecks(store), new Map<Published, Staleness>()];

  /** What the last slow look found, after a new one if that is asked for. */
  async function slowCheck(subject: Rebuild, asked: PeriodJob): Promise<SourceCheck | undefined> {
    const { published, job } = subject;
    const last = recall(published);
    if (survey.looks !== 'slow') return last;
    const { reached, ...found } = await read(subject, sourcesOf(subject).slow);
    if (!reached) found.causes = last?.causes ?? found.causes;
    // With other settings than a product's own, the findings are not about that product.
    if (reached && searchKey(job) === searchKey(asked)) learnt.set(published, found);
    return { ...found, at: reached ? new Date().toISOString() : last?.at };
  }

  async function standingOf(place: Published | Unreadable): Promise<Assessment> {
    const subject = subjects.get(place);
    if (!subject) return { place, ...damaged((place as Unreadable).problem) };
    const { published, job } = subject;
    const asked = jobOf(published, { ...survey, changes: {} });
    const causes = await makingCauses(store, published, { asked, wanted: job }, inUse).catch(
      (error: unknown): Cause[] => {
        if (error instanceof InputError) return damaged(error.message).causes;
        throw error;
      },
    );
    causes.push(...(await damage.causesOf(published)));
    const { quick, slow } = sourcesOf(subject);
    const looked = await slowCheck(subject, asked);
    const listed = survey.looks === 'none' ? undefined : await read(subject, quick);
    const { listedAt, createdAt } = published.head;
    return {
      place,
      subject,
      ...merged([{ causes, notes: [] }, listed, looked, ofManifest(published)]),
      comparedAt: slow.length > 0 ? (looked?.at ?? listedAt ?? createdAt) : undefined,
    };
  }

  const concurrency = survey.looks === 'slow' ? SLOW_LOOKS_AT_ONCE : RECORDS_AT_ONCE;
  const standings = await pMap(places, standingOf, { concurrency });
  // One who may only read the store still gets the answer.
  await Promise.allSettled([recordChecks(store, learnt), damage.remember()]);
  return standings;
}

export function statusOf(
  store: Store,
  { place, causes, notes, comparedAt }: Assessment,
): ProductStatus {
  const { folder, product, sensor, period, grid, pointer } = place;
  return {
    product,
    sensor,
    period,
    grid,
    path: store.locate(pointer ? zarrFolder({ folder, key: pointer.key }) : folder),
    state: causes.length > 0 ? 'stale' : 'current',
    causes: causes.map(inWords),
    notes,
    simulated: 'head' in place ? place.head.simulated : undefined,
    source: 'head' in place ? place.head.source : undefined,
    key: pointer?.key,
    previous: pointer?.previous,
    publishedAt: pointer?.publishedAt,
    comparedAt,
  };
}
