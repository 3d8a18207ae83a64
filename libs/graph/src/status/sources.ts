// Compares published products with what their sources hold now.
import { ancillaryBehind, REFLECTANCE } from '@nearblue/products';
import {
  downloadTasks,
  findGranules,
  once,
  openListings,
  type Entry,
  type TaskContext,
} from '@nearblue/download';
import { messageOf, OutageError } from '@nearblue/core/errors';
import {
  EARTHDATA,
  productFolder,
  type GranuleReport,
  type PeriodJob,
  type Recipe,
  type Settings,
} from '@nearblue/jobs';
import { standardJob } from '../rules/radiances';
import { ancillaryIn } from '../sources/ancillary';
import { batchesFor } from '../sources/granules';
import {
  NO_FILES,
  readManifest,
  requireManifest,
  type Head,
  type Manifest,
} from '@nearblue/publish';
import { keyOf, requireRecord, type Store } from '@nearblue/store';
import { planAncillary } from '@nearblue/ancillary';
import { merged, type Staleness } from './causes';
import { changesIn, lossesIn, type Used } from './changes';
import { asDryRun, askedIn } from './job';
import { filesByName, misreadIn, noLongerTaken } from './misread';
import type { Published } from './published';

export interface Rebuild {
  published: Published;
  job: PeriodJob;
}

export const UNREACHED = 'its source cannot be read';

const SAME: Staleness = { causes: [], notes: [] };

/** For planning outside a worker. By default it opens files on this thread. It says nothing of what it finds. */
export const contextOf = (
  store: Store,
  inspect: TaskContext['inspect'] = (request) => downloadTasks.inspectFiles(store, request),
): TaskContext => ({
  say: () => undefined,
  signal: new AbortController().signal,
  listings: openListings(),
  inspect,
});

/** A look must not keep an operator waiting through an outage, as a download may. */
const ATTEMPTS = 2;

function impatient(job: PeriodJob): PeriodJob {
  const quick = <Place extends Pick<Settings, 'earthdata'>>(place: Place): Place => ({
    ...place,
    earthdata: place.earthdata && { ...place.earthdata, attempts: ATTEMPTS },
  });
  const { air, radiances } = job.settings;
  const settings = {
    ...quick(job.settings),
    air: air && quick(air),
    radiances: radiances && quick(radiances),
  };
  return asDryRun({ ...job, settings });
}

/** What the search for granules takes of a job, so that a period's products share one. */
function searchOf(
  { settings, period, subject }: PeriodJob,
  products = subject.products,
): PeriodJob {
  const own = {
    ...settings,
    methods: [],
    iops: false,
    chosen: undefined,
    bathymetry: undefined,
    air: undefined,
  };
  return impatient({
    settings: own,
    period,
    subject: { products, variable: subject.variable },
    brief: true,
  });
}

function choosesAsBefore(head: Omit<Head, 'tally'>, { settings }: PeriodJob): boolean {
  const { level, retrievePer } = askedIn(head);
  return settings.level === level && settings.retrievePer === retrievePer;
}

/** Other flags are a cause of their own. */
const sumsAsBefore = ({ settings }: Pick<Head, 'settings'>, recipe?: Recipe) =>
  !recipe ||
  keyOf([settings.flags, settings.flagsByVersion]) === keyOf([recipe.flags, recipe.flagsByVersion]);

function comparisons(store: Store, subjects: readonly Rebuild[], context: TaskContext) {
  const searches = new Map<string, PeriodJob>();
  const ids = new Map(subjects.map(({ job }) => [job, JSON.stringify(searchOf(job, []))]));
  for (const [job, id] of ids) {
    const products = [...(searches.get(id)?.subject.products ?? []), ...job.subject.products];
    searches.set(id, searchOf(job, products));
  }
  // What is learnt of a folder only saves time later, so a store that cannot be written will do.
  const cache: Store = {
    ...store,
    put: (key, bytes) => store.put(key, bytes).catch(() => undefined),
  };
  const search = async (job: PeriodJob) => {
    const selection = await findGranules(cache, job, context);
    const { level, report, entries } = selection;
    const planned = selection.used.length > 0 ? batchesFor(job, selection) : undefined;
    const keys = planned?.batches.map(({ key }) => key) ?? [];
    return { job, level, report, entries, recipe: planned?.recipe, keys };
  };
  const shared = once((id: string) => search(searches.get(id) as PeriodJob));
  const byName = once((entries: readonly Entry[]) => Promise.resolve(filesByName(entries)));
  const whole = (published: Published) => requireManifest(store, published);

  async function compare(
    head: Omit<Head, 'tally'> | undefined,
    { job, level, report, entries, recipe, keys }: Awaited<ReturnType<typeof search>>,
    before: () => Promise<Pick<Manifest, 'granules'>>,
    failed: number,
  ): Promise<Staleness> {
    const summed = head?.inputs.batches?.map(({ key }) => key) ?? [];
    if (summed.join() === keys.join() && report.failed.length <= failed) return SAME;
    const { granules } = await before();
    const swaths = level === 'l2' && head?.settings.level === 'l2' && head.source !== EARTHDATA;
    const asBefore = head && choosesAsBefore(head, job);
    const leftOut = asBefore
      ? noLongerTaken(granules.used, report, await byName(entries))
      : new Map<Used, string>();
    const causes = changesIn(granules, report);
    if (
      causes.length === 0 &&
      asBefore &&
      summed.join() !== keys.join() &&
      sumsAsBefore(head, recipe)
    )
      causes.push(...misreadIn(granules.used, report.used, leftOut));
    const kept = { ...granules, used: granules.used.filter((one) => !leftOut.has(one)) };
    return merged([{ causes, notes: [] }, lossesIn(kept, report, swaths)]);
  }

  return {
    async granules({ published, job }: Rebuild): Promise<Staleness> {
      const { head } = published;
      return compare(
        head,
        await shared(ids.get(job) ?? ''),
        () => whole(published),
        head.tally.failed,
      );
    },

    async atmosphere({ published, job }: Rebuild): Promise<Staleness> {
      const air = await planAncillary(store, impatient(job), context);
      const { product, inputs } = published.head;
      const taken = air && ancillaryIn(air, ancillaryBehind([product]));
      if (!air || keyOf([taken?.steps]) === keyOf([inputs.atmosphere])) return SAME;
      const before = (await whole(published)).atmosphere ?? NO_FILES;
      const now = await requireRecord<GranuleReport>(store, air.report);
      // A file that has changed is not read until it is needed, and so has no hash yet.
      const unread = new Set(
        air.found.flatMap((one) => (one.reading ? [] : one.listing.file.path)),
      );
      const used = now.used.map((one) =>
        unread.has(one.file) && !one.revision ? { ...one, revision: 'unread' } : one,
      );
      const [causes, losses] = [changesIn(before, { ...now, used }), lossesIn(before, now, false)];
      const { tally, settings } = published.head;
      const sameChoices =
        keyOf([taken?.assumed]) === keyOf([settings.assumed]) &&
        job.settings.retrievePer === askedIn(published.head).retrievePer;
      if (causes.length + tally.failed + unread.size === 0 && !losses.obstacle && sameChoices)
        causes.push({
          kind: 'algorithm',
          detail: 'the same atmosphere now gives another irradiance',
          needsSource: true,
        });
      return { ...losses, causes };
    },

    async radiances({ published, job }: Rebuild): Promise<Staleness> {
      const { head } = published;
      const { chooseModel, planOrbits } = await import('@nearblue/radiances');
      const chosen = (await chooseModel(store, impatient(job))).job;
      const { report = '' } = await planOrbits(store, chosen, context);
      const now = await requireRecord<GranuleReport>(store, report);
      const ofStandard = standardJob(chosen, job.period);
      const { granules } = await whole(published);
      let standard: Manifest | undefined;
      for (const simulated of head.inputs.standard ? [false, true] : []) {
        const { settings, period } = ofStandard;
        const place = { sensor: settings.sensor, period, grid: head.settings.grid, simulated };
        const version = {
          folder: productFolder(REFLECTANCE, place),
          key: head.inputs.standard ?? '',
        };
        standard ??= await readManifest(store, version);
      }
      const found = await search(ofStandard);
      const before = standard ?? { granules: NO_FILES };
      return merged([
        { causes: changesIn(granules, now), notes: [] },
        lossesIn(granules, now, true),
        await compare(
          standard,
          found,
          () => Promise.resolve(before),
          before.granules.failed.length,
        ),
      ]);
    },
  };
}

type SourceKind = keyof ReturnType<typeof comparisons>;

/** Gives a function that compares any of the products with some of its sources. One out of reach is a finding too. */
export function sourceReader(
  store: Store,
  subjects: readonly Rebuild[],
  inspect?: TaskContext['inspect'],
) {
  const compare = comparisons(store, subjects, contextOf(store, inspect));
  const outages = new Map<string, OutageError>();
  return async (subject: Rebuild, sources: readonly SourceKind[]) => {
    const found: Staleness[] = [];
    let reached = true;
    for (const source of sources) {
      const { settings } = subject.job;
      const place = ((source === 'atmosphere' ? settings.air : settings.radiances) ?? settings)
        .source;
      try {
        const outage = outages.get(place);
        if (outage) throw outage;
        found.push(await compare[source](subject));
      } catch (error) {
        if (error instanceof OutageError) outages.set(place, error);
        const obstacle = `${UNREACHED}: ${messageOf(error)}`;
        found.push({ causes: [], notes: [obstacle], obstacle });
        reached = false;
      }
    }
    return { ...merged(found), reached };
  };
}
