// Every published product, and why it is stale if it is.
import { mapInLanes } from '@nearblue/download';
import { InputError } from '@nearblue/errors';
import { EARTHDATA, zarrFolder } from '@nearblue/jobs';
import { needsGranules } from '@nearblue/planning';
import { isComplete } from '@nearblue/publish';
import { getRecord, keyOf, updateRecord, type Store } from '@nearblue/store';
import { countOf } from '@nearblue/text';
import { inWords, merged, type Cause, type Findings } from './causes';
import { someOf } from './changes';
import { isDemo, jobOf, type Context } from './job';
import { makingCauses, modelsInUse } from './making';
import {
  listPublished,
  RECORDS_AT_ONCE,
  type Filter,
  type Place,
  type Published,
  type Unreadable,
} from './published';
import { sourceReader, unreached, type Subject } from './sources';

/** What the last slow look at each product found, by its folder. */
const LOOKS = 'status/looks.json';
type Looks = Partial<Record<string, Findings & { version: string; at: string }>>;

const SLOW_LOOKS_AT_ONCE = 4;

export interface Survey extends Context {
  filter?: Filter;
  /** `none` reads manifests alone. `slow` also asks NASA, lists the atmosphere and the orbits, and counts chunks. */
  looks: 'none' | 'quick' | 'slow';
}

export interface Standing extends Findings {
  place: Published | Unreadable;
  subject?: Subject;
  /** When it was last compared with those of its sources that are too slow to ask each time. */
  comparedAt?: string;
}

export interface ProductStatus extends Omit<Place, 'folder'> {
  path: string;
  state: 'current' | 'stale';
  causes: string[];
  notes: string[];
  simulated?: boolean;
  key?: string;
  previous?: string;
  publishedAt?: string;
  comparedAt?: string;
}

const versionOf = ({ key, head }: Published) => keyOf([key, head.createdAt]);

function ofManifest({ head: { tally }, pointer }: Published): Findings {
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

const damaged = (detail: string): Findings => ({
  causes: [{ kind: 'damaged', detail }],
  notes: [],
});

/** Which of a product's sources can be listed at once, and which cannot. */
function sourcesOf({ job }: Subject) {
  const { settings, subject } = job;
  if (isDemo(job)) return { quick: [], slow: [] };
  if (subject.fromRadiances) return { quick: [], slow: ['radiances'] as const };
  const granules = needsGranules(subject) ? (['granules'] as const) : [];
  const air = settings.air ? (['atmosphere'] as const) : [];
  return settings.source === EARTHDATA
    ? { quick: [], slow: [...granules, ...air] }
    : { quick: granules, slow: air };
}

export async function surveyProducts(store: Store, survey: Survey): Promise<Standing[]> {
  const places = await listPublished(store, survey.filter);
  const subjects = new Map<Place, Subject>();
  for (const published of places)
    if ('head' in published) subjects.set(published, { published, job: jobOf(published, survey) });
  const reader = sourceReader(store, [...subjects.values()]);
  const inUse = modelsInUse(store);
  const [known, learnt]: Looks[] = [(await getRecord<Looks>(store, LOOKS)) ?? {}, {}];

  async function lookAt(subject: Subject, sources: readonly (keyof typeof reader)[]) {
    const found: Findings[] = [];
    let reached = true;
    for (const source of sources)
      found.push(
        await reader[source](subject).catch(
          (error: unknown) => ((reached = false), unreached(error)),
        ),
      );
    return { ...merged(found), reached };
  }

  /** What the last slow look found, after a new one if that is asked for. */
  async function slowLook(subject: Subject): Promise<Findings & { at?: string }> {
    const { published } = subject;
    const version = versionOf(published);
    const last = known[published.folder]?.version === version ? known[published.folder] : undefined;
    if (survey.looks !== 'slow') return last ?? merged([]);
    const { reached, ...found } = await lookAt(subject, sourcesOf(subject).slow);
    if (!(await isComplete(store, published)))
      found.causes.push(...damaged('it has lost files').causes);
    if (!reached)
      return {
        ...found,
        causes: found.causes.length > 0 ? found.causes : (last?.causes ?? []),
        at: last?.at,
      };
    const look = { ...found, version, at: new Date().toISOString() };
    return (learnt[published.folder] = look);
  }

  async function standingOf(place: Published | Unreadable): Promise<Standing> {
    const subject = subjects.get(place);
    if (!subject) return { place, ...damaged((place as Unreadable).problem) };
    const { published, job } = subject;
    const asked = jobOf(published, { ...survey, changes: {} });
    const causes = await makingCauses(published.head, { asked, wanted: job }, inUse).catch(
      (error: unknown): Cause[] => {
        if (error instanceof InputError) return damaged(error.message).causes;
        throw error;
      },
    );
    const { quick, slow } = sourcesOf(subject);
    const looked = await slowLook(subject);
    const listed = survey.looks === 'none' ? undefined : await lookAt(subject, quick);
    return {
      place,
      subject,
      ...merged([{ causes, notes: [] }, listed, looked, ofManifest(published)]),
      comparedAt: slow.length > 0 ? (looked.at ?? published.pointer.publishedAt) : undefined,
    };
  }

  const lanes = survey.looks === 'slow' ? SLOW_LOOKS_AT_ONCE : RECORDS_AT_ONCE;
  const standings = await mapInLanes(places, lanes, standingOf);
  // With other settings than a product's own, the findings are not about that product.
  if (Object.keys(learnt).length > 0 && survey.changes.source === undefined)
    await updateRecord<Looks>(store, LOOKS, (looks) => ({ ...looks, ...learnt }));
  return standings;
}

export function statusOf(
  store: Store,
  { place, causes, notes, comparedAt }: Standing,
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
    key: pointer?.key,
    previous: pointer?.previous,
    publishedAt: pointer?.publishedAt,
    comparedAt,
  };
}
