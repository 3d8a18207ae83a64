// Learns what a plan needs to know of remote granules, opening as few as it can: one sample of each
// family, the swaths that may belong to either of two batches, and whatever cannot be assumed.
import type { GranuleHeader } from '@nearblue/granules';
import { EARTHDATA, type Fetching, type PeriodJob } from '@nearblue/jobs';
import type { Store } from '@nearblue/store';
import { countOf } from '@nearblue/text';
import { mayBeNeeded, type Entry } from '../candidates';
import { inLanes } from '../lanes';
import type { Selection } from '../select';
import { asFound, assume, familyOf } from './assume';
import { searchEarthdata } from './earthdata';
import type { Surroundings } from './fetch';
import { loadLooks, loadSample, recordSample } from './knowledge';
import { listMirror } from './mirror';
import { chooseSample, opener } from './sampling';

const LANES = 4;

export interface Survey {
  entries: Entry[];
  notes: string[];
  refusal?: string;
}

interface Surveyor extends Surroundings {
  fetching: Fetching;
  rejections: ReadonlyMap<string, string>;
  select(entries: readonly Entry[]): Selection;
}

/** What a remote source has for a job. A dry run opens only a mirror's files whose names say too little. */
export async function surveyRemote(
  store: Store,
  job: PeriodJob,
  surveyor: Surveyor,
): Promise<Survey> {
  const { source, dryRun } = job.settings;
  const { fetching, rejections } = surveyor;
  const { granules, ...said } =
    source === EARTHDATA
      ? await searchEarthdata(store, job, fetching.earthdata, surveyor)
      : await listMirror(source);
  // The choice of files is worth knowing before they are downloaded, and not only afterwards.
  for (const note of said.notes) surveyor.say(note);

  const files = granules.filter(({ problem }) => !problem).map(({ file }) => file);
  const looks = await loadLooks(store, fetching, files);
  for (const look of job.replanning || dryRun ? [] : looks.values()) {
    // What failed in an earlier run gets a new chance.
    if (look.findings?.problem || rejections.has(look.findings?.sha256 ?? ''))
      Object.assign(look, { findings: undefined, doubted: true });
  }
  const open = opener(store, job, { ...surveyor, neighbours: files }, looks);
  const families = granules.map(familyOf);
  const samples = new Map<string, GranuleHeader | undefined>();
  const unsampleable = new Set<string>();
  for (const family of new Set(families))
    samples.set(family, await loadSample(store, fetching, family));

  // Each thing learnt can change which granules are chosen, so this goes round until nothing is left.
  for (;;) {
    const states = granules.map((granule, i) => {
      const { file, published, problem } = granule;
      const { entry, unsure } = assume(granule, job, samples.get(families[i]));
      const { findings, doubted = false } = looks.get(file.id) ?? {};
      const oddlyNamed = !published && !problem && mayBeNeeded(file.name, job);
      const mustOpen = unsure || doubted || oddlyNamed || unsampleable.has(families[i]);
      const known = mustOpen && findings && asFound(granule, findings, entry);
      return { granule, family: families[i], oddlyNamed, mustOpen, known, entry: known || entry };
    });
    const entries = states.map(({ entry }) => entry);
    const used = new Set(surveyor.select(entries).used.map(({ path }) => path));
    const unknown = states.filter(({ known }) => !known);
    const odd =
      dryRun && source === EARTHDATA ? [] : unknown.filter(({ oddlyNamed }) => oddlyNamed);
    const needed = dryRun ? [] : unknown.filter(({ entry }) => used.has(entry.path));
    const toOpen = odd.length > 0 ? odd : needed.filter(({ mustOpen }) => mustOpen);
    const family = needed.find((state) => !state.mustOpen && !samples.get(state.family))?.family;

    if (family && odd.length === 0) {
      const members = needed
        .filter((state) => state.family === family)
        .map(({ granule }) => granule);
      const sample = await chooseSample(members, job, open);
      if (!sample) unsampleable.add(family);
      else if (!sample.incomplete) await recordSample(store, fetching, family, sample.header);
      samples.set(family, sample?.header);
    } else if (toOpen.length > 0) {
      surveyor.say(
        `${job.period.name}: downloading ${countOf(toOpen.length, 'granule')} that the plan must open`,
      );
      await inLanes(toOpen, LANES, ({ granule }) => open(granule));
    } else {
      return { ...said, entries };
    }
  }
}
