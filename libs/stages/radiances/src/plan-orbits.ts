// Finds the orbits of a job's days.
import { findRadianceModel } from '@nearblue/products';
import {
  lanesFor,
  listOrbitFiles,
  notYetFetched,
  searchBox,
  type ListingContext,
  type OrbitListing,
} from '@nearblue/download';
import { InputError } from '@nearblue/core/errors';
import { EARTHDATA, isRemote, saveDownloads, saveReport, type OrbitJob } from '@nearblue/jobs';
import { filesIn, ORBIT_READER_VERSION, SUN, COMPANION } from '@nearblue/satellite/orbits';
import { calendarOf, daysIn, isoDateAt, type Day } from '@nearblue/core/periods';
import { findSpectrometer } from '@nearblue/sensors';
import { keyOf, putRecord, type Store } from '@nearblue/store';
import { groupOrbits, maySee, spanOf, type Grouped } from './group';
import {
  dayPlanKey,
  failuresFolder,
  orbitPlanKey,
  readingOf,
  type OrbitPlan,
  type PlannedOrbit,
} from './stored';
import { provenanceOf, requireFewFailures } from './verdict';

/** Each day is a child workflow, and so many keep a job's history within Temporal's advice. */
const MOST_DAYS = 1200;
const LANES_IN_A_FOLDER = 16;

export interface OrbitWork {
  plan: string;
  /** Those that may have pixels. */
  days: Day[];
  /** How many orbits to have under way at once. */
  lanes: number;
  /** In a dry run, the store's keys for the report on the files, and for the `Downloads` that a real run would make. */
  report?: string;
  downloads?: string;
}

/** All that decides what an orbit's files give. */
export function readingRecipe({ product, settings: { sensor, bbox } }: OrbitJob) {
  const { screenVersion } = findRadianceModel(product);
  return { sensor, bbox, product, screenVersion, reader: ORBIT_READER_VERSION };
}

function daysOf({ period, heldOut, dates }: OrbitJob): Day[] {
  const all = new Set([...period.ranges, ...(heldOut?.ranges ?? [])].flatMap(daysIn));
  const days = [...all].filter((day) => dates?.includes(calendarOf(day).date) ?? true);
  if (days.length <= MOST_DAYS) return days.sort((a, b) => a - b);
  throw new InputError(
    `${period.name} has ${days.length} days, and for radiances the limit is ${MOST_DAYS}. Shorten --period.`,
  );
}

/** One search for each run of days. */
const spansOf = (days: readonly Day[]) =>
  days
    .filter((day, i) => days[i - 1] !== day - 1)
    .map((first) => {
      let last = first;
      while (days.includes(last + 1)) last++;
      return { startMs: spanOf(first).startMs, endMs: spanOf(last).endMs };
    });

function whyNone(listings: readonly OrbitListing[], { settings, period, dates }: OrbitJob): string {
  const {
    sensor,
    radiances: { source },
  } = settings;
  const asked = `${sensor} radiance file for ${period.name}${dates ? ` on the days ${dates.join(', ')} of a month` : ''}`;
  if (source === EARTHDATA)
    return `Earthdata has no ${asked}. Check --period, and the collections with "nearblue doctor --sensor ${sensor}".`;
  const found = listings.filter(({ kind }) => ![SUN, COMPANION].includes(kind));
  const times = found
    .flatMap((one) => (one.sensor === sensor ? one.startMs : []))
    .sort((a, b) => a - b);
  const others = [...new Set(found.map((one) => one.sensor))].join(', ');
  const advice =
    times.length > 0
      ? `Its orbits are from ${isoDateAt(times[0])} to ${isoDateAt(times[times.length - 1])}. Check --period${dates ? ' and --days' : ''}`
      : others
        ? `It has those of ${others}. Check --sensor`
        : 'Give --radiances a folder of Level-1B files, under the names that the archive gives them';
  return `${source} holds no ${asked}. ${advice}.`;
}

function recordPlanned(
  store: Store,
  orbits: readonly PlannedOrbit[],
  { failed, skipped, notes }: Omit<Grouped, 'orbits'>,
) {
  const listings = new Set(orbits.flatMap(({ files }) => filesIn(files)));
  const note = "A dry run counts the spectrometer's files, and not the standard sensor's.";
  return saveReport(store, {
    used: Array.from(listings, (one) => provenanceOf(one)),
    failed,
    skipped,
    notes: [...notes, note],
  });
}

async function recordDownloads(store: Store, orbits: readonly PlannedOrbit[]): Promise<string> {
  const unread = [];
  for (const orbit of orbits) {
    const files = filesIn(orbit.files)
      .map(({ file }) => file)
      .filter(isRemote);
    if (!(await readingOf(store, orbit))) unread.push({ files });
  }
  return saveDownloads(store, await notYetFetched(store, unread));
}

/** Unless this run has `tried` them, the orbits that failed before are tried again. */
export async function planOrbits(
  store: Store,
  job: OrbitJob,
  caller: ListingContext,
  tried = false,
): Promise<OrbitWork> {
  const { sensor, radiances, bbox, dryRun } = job.settings;
  const asked = daysOf(job);
  const boundingBox = searchBox({ bbox, sensor, resolution: '4km' });
  const listings = await listOrbitFiles(
    store,
    radiances,
    { sensor, spans: spansOf(asked), boundingBox },
    caller,
  );
  const { orbits: found, ...grouped } = groupOrbits(listings, findSpectrometer(sensor), asked);
  if (found.length + grouped.incomplete === 0) throw new InputError(whyNone(listings, job));
  const orbits = found.map((files): PlannedOrbit => {
    const listed = filesIn(files).map(({ file }) =>
      isRemote(file) ? file.id : [file.path, file.stamp],
    );
    return { key: keyOf([listed, readingRecipe(job)]), files };
  });
  const on = (day: Day) => orbits.filter(({ files }) => maySee(files.radiances[0], day));
  const days = asked.filter((day) => on(day).length > 0);
  const record: OrbitPlan = { ...grouped, job, days, orbits: orbits.length };
  const plan = keyOf([record, orbits]);
  if (!tried) await store.remove(failuresFolder({ plan }));
  for (const day of days) await putRecord(store, dayPlanKey({ plan, day }), { orbits: on(day) });
  await putRecord(store, orbitPlanKey({ plan }), record);
  await requireFewFailures(store, { plan });
  return {
    plan,
    days,
    lanes: lanesFor(radiances) ?? LANES_IN_A_FOLDER,
    report: dryRun ? await recordPlanned(store, orbits, grouped) : undefined,
    downloads: dryRun && radiances.earthdata ? await recordDownloads(store, orbits) : undefined,
  };
}
