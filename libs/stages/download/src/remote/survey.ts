// Learns what a plan needs to know of remote granules, opening as few as it can: one sample of each
// family, the swaths that may belong to either of two batches, and whatever cannot be assumed.
import { mapSettling } from '@nearblue/core/concurrency';
import { READER_VERSION, type GranuleHeader } from '@nearblue/satellite/granules';
import { EARTHDATA, type Fetching, type PeriodJob } from '@nearblue/jobs';
import type { Store } from '@nearblue/store';
import { countOf } from '@nearblue/core/text';
import { mayBeNeeded, type Entry } from '../candidates';
import type { Listings } from '../listings';
import type { Selection } from '../select';
import { asFound, assume, familyOf, mayBeUnfinished } from './assume';
import { searchEarthdata } from './earthdata';
import type { TaskContext } from './fetch';
import { loadInspected, loadSample, recordSample, type Inspected } from './knowledge';
import type { Remote } from './listing';
import { chooseSample, opener } from './sampling';

const LANES = 4;

export interface Survey {
  entries: Entry[];
  notes: string[];
  refusal?: string;
}

interface Surveyor extends TaskContext {
  fetching: Fetching;
  rejections: ReadonlyMap<string, string>;
  select(entries: readonly Entry[]): Selection;
  listings: Listings;
}

/** A granule as the plan sees it so far. */
interface View {
  granule: Remote;
  family: string;
  entry: Entry;
  /** Why it must be opened, if it still must. */
  toOpen?: 'name' | 'doubt';
  lacksSample?: boolean;
}

/** Each family's sample. `each` stands for a family that gave none, whose members are all opened. */
type Samples = Map<string, GranuleHeader | 'each' | undefined>;

function viewOf(
  [granule, family]: readonly [Remote, string],
  job: PeriodJob,
  looks: ReadonlyMap<string, Inspected>,
  samples: Samples,
): View {
  const { file, published, problem } = granule;

  const sample = samples.get(family);
  const { entry, unsure } = assume(granule, job, sample === 'each' ? undefined : sample);
  const { findings, doubted } = looks.get(file.id) ?? {};
  const oddlyNamed = !published && !problem && mayBeNeeded(file.name, job);
  if (!oddlyNamed && !unsure && !doubted && sample !== 'each')
    return { granule, family, entry, lacksSample: !sample };
  if (findings) return { granule, family, entry: asFound(granule, findings, entry) };
  return { granule, family, entry, toOpen: oddlyNamed ? 'name' : 'doubt' };
}

/** What a remote source has for a job. A dry run opens only a mirror's files whose names say too little. */
export async function surveyRemote(
  store: Store,
  job: PeriodJob,
  surveyor: Surveyor,
): Promise<Survey> {
  const { source, dryRun } = job.settings;
  const { fetching, rejections, say } = surveyor;
  const { granules, ...said } =
    source === EARTHDATA
      ? await searchEarthdata(store, job, fetching.earthdata, surveyor)
      : await surveyor.listings.mirror(source);
  // The choice of files is worth knowing before they are downloaded, and not only afterwards.
  for (const note of said.notes) say(note);

  const files = granules.filter(({ problem }) => !problem).map(({ file }) => file);
  const looks = await loadInspected(store, fetching, files);
  for (const [id, { findings }] of job.replanning || (dryRun && !job.hopeful) ? [] : looks) {
    // What failed in an earlier run gets a new chance.
    if (findings?.problem || rejections.has(findings?.sha256 ?? ''))
      looks.set(id, { doubted: true });
  }
  for (const { file, published, claims } of granules) {
    // Earlier readers may have misread a file that was rewritten, or an unfinished composite.
    const settled = published && claims && !mayBeUnfinished(claims);
    if (!settled && looks.get(file.id)?.reader !== READER_VERSION) looks.delete(file.id);
  }
  const families = new Map(granules.map((granule) => [granule, familyOf(granule)]));
  const samples: Samples = new Map();
  for (const family of new Set(families.values()))
    samples.set(family, await loadSample(store, fetching, family, job.subject.variable));

  const open = opener(store, job, { ...surveyor, neighbours: files }, looks);
  const openAll = (views: readonly View[]) => {
    say(
      `${job.period.name}: downloading ${countOf(views.length, 'granule')} that the plan must open`,
    );
    // After a failure, the downloads that are under way must end before a retry starts them again.
    return mapSettling(views, ({ granule }) => open(granule), LANES);
  };
  const sampleFrom = async (views: readonly View[], family: string) => {
    const members = views.filter((view) => view.family === family).map(({ granule }) => granule);
    const sample = await chooseSample(members, job, open);
    if (sample && !sample.incomplete) await recordSample(store, fetching, family, sample.header);
    samples.set(family, sample?.header ?? 'each');
  };

  // Each thing learnt can change which granules are chosen, so this goes round until nothing is left.
  for (;;) {
    const views = Array.from(families, (member) => viewOf(member, job, looks, samples));
    const entries = views.map(({ entry }) => entry);
    const used = new Set(dryRun ? [] : surveyor.select(entries).used.map(({ path }) => path));
    const chosen = views.filter(({ entry }) => used.has(entry.path));
    const oddlyNamed = views.filter(({ toOpen }) => toOpen === 'name');
    const doubtful = chosen.filter(({ toOpen }) => toOpen);
    const unsampled = chosen.find(({ lacksSample }) => lacksSample);

    if (oddlyNamed.length > 0 && !(dryRun && source === EARTHDATA)) await openAll(oddlyNamed);
    else if (unsampled) await sampleFrom(chosen, unsampled.family);
    else if (doubtful.length > 0) await openAll(doubtful);
    else return { ...said, entries };
  }
}
