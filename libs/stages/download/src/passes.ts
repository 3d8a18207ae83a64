// The granules that a source has for matchups, known without reading their pixels.
import { basename } from 'node:path';
import pMap from 'p-map';
import { InputError } from '@nearblue/core/errors';
import {
  newestVersionFirst,
  parseName,
  stepsOf,
  type NameClaims,
} from '@nearblue/satellite/granules';
import type { Bbox } from '@nearblue/core/grid';
import { EARTHDATA, type AtStep, type MatchupJob, type ReadableFile } from '@nearblue/jobs';
import {
  newestOfEach,
  openCmr,
  whyAbsent,
  type EarthdataSettings,
  type Listing,
} from '@nearblue/transfer/earthdata';
import { spanning, type Interval } from '@nearblue/core/periods';
import { findSensor, suiteMayHold } from '@nearblue/sensors';
import type { Store } from '@nearblue/store';
import { openListings } from './listings';
import { promisesEveryBand, variableIn } from './remote/assume';
import type { TaskContext } from './remote/fetch';
import { fromCmr, type Remote } from './remote/listing';
import { collectionsFor, noCollection, searchBox } from './remote/queries';

/** One swath, or the mapped files of one span of days. */
export interface Pass extends Interval {
  level: 'l2' | 'l3m';
  files: (ReadableFile & AtStep)[];
  nrt: boolean;
  /** Its processing version, where that is known. */
  version?: string;
  outline?: Remote['outline'];
  /** Why it is already known to be unreadable. */
  problem?: string;
}

/** When and where some stations are. */
export interface Search extends Interval {
  bbox: Bbox;
}

export interface Seeker extends TaskContext {
  searches: readonly Search[];
  wanted: (variable: string) => boolean;
}

interface Found {
  /** Mapped files with the same `group` are bands of one map. */
  passes: (Pass & { group?: string })[];
  notes: string[];
}

const SAME_SWATH_MS = 30_000;
const SEARCHES_AT_ONCE = 4;

function byName(
  { level, sensor, days, startMs, nrt, climatology }: NameClaims,
  file: ReadableFile,
): Pass[] {
  if (level === 'l3b' || climatology) return [];
  const longestMs = 60_000 * (sensor ? findSensor(sensor).swathMinutes : 0);
  const interval = startMs === undefined ? spanning(days) : { startMs, endMs: startMs + longestMs };
  return [{ level, files: [file], nrt, ...interval }];
}

async function inFolder(
  store: Store,
  { source, sensor }: MatchupJob['settings'],
  { inspect, wanted, listings = openListings() }: Seeker,
): Promise<Found> {
  const found: Found = { passes: [], notes: [] };
  const entries = await (await listings.catalogue(store, source))(inspect, { wanted: () => false });
  for (const { path, stamp, packed, header, problem } of entries) {
    const claims = parseName(basename(path));
    const file = { path, stamp, packed };
    if (problem && claims?.sensor === sensor)
      found.passes.push(...byName(claims, file).map((pass) => ({ ...pass, problem })));
    else if (problem && !claims) found.notes.push(`skipped: ${path}: ${problem}`);
    if (header?.sensor !== sensor || header.climatology || !header.variables.some(wanted)) continue;
    const { nrt, processingVersion: version } = header;
    if (header.level === 'l2')
      found.passes.push({ level: 'l2', files: [file], nrt, version, ...header.scans });
    if (header.level !== 'l3m') continue;
    for (const {
      step,
      header: { days },
    } of stepsOf(header))
      found.passes.push({
        level: 'l3m',
        files: [{ ...file, step }],
        nrt,
        version,
        ...spanning(days),
        group: JSON.stringify([days, nrt, header.lat, header.lon, version]),
      });
  }
  return found;
}

async function inMirror(
  { settings, variables }: MatchupJob,
  { wanted, listings = openListings() }: Seeker,
): Promise<Found> {
  const { granules } = await listings.mirror(settings.source);
  const passes = granules.flatMap((granule) => {
    const { claims, published, file } = granule;
    const product = variableIn(published);
    const inSuite = (name: string) =>
      suiteMayHold(findSensor(settings.sensor), published?.suite ?? '', name);
    const mayHold = product
      ? wanted(product)
      : (variables?.some(inSuite) ?? promisesEveryBand(granule));
    if (claims?.sensor !== settings.sensor || !mayHold) return [];
    const group =
      claims.level === 'l3m'
        ? JSON.stringify([claims.days, claims.nrt, published?.grid, published?.version])
        : undefined;
    return byName(claims, file).map((pass) => ({ ...pass, group, version: published?.version }));
  });
  const unnamed = granules.find(({ claims }) => !claims);
  return {
    passes,
    notes: unnamed
      ? [
          `Files that are not named as OBPG names them, such as ${unnamed.file.path}, are not searched.`,
        ]
      : [],
  };
}

async function atEarthdata(
  store: Store,
  { settings, variables }: MatchupJob,
  earthdata: EarthdataSettings,
  seeker: Seeker,
): Promise<Found> {
  const cmr = openCmr(store, earthdata, seeker);
  const collections = collectionsFor('l2', settings, variables?.[0], earthdata);
  if (collections.length === 0)
    throw new InputError(noCollection('l2', settings.sensor, variables?.[0]));
  const queries = collections.flatMap((collection) =>
    seeker.searches.map(({ startMs, endMs, bbox }) => ({
      collection,
      temporal: [startMs, endMs].map((ms) => new Date(ms).toISOString()).join(),
      boundingBox: searchBox({ bbox, sensor: settings.sensor }),
    })),
  );
  const listings: Listing[] = [];
  await pMap(queries, async (query) => listings.push(...(await cmr.search(query))), {
    concurrency: SEARCHES_AT_ONCE,
  });
  const all = newestOfEach(listings)
    .map((listing) => fromCmr(listing, new URL(earthdata.cmr).hostname))
    .sort((a, b) => newestVersionFirst(a.version, b.version))
    .flatMap(({ claims, file, time, outline, problem }) =>
      (claims ? byName(claims, file) : []).map((pass) => ({ ...pass, ...time, outline, problem })),
    )
    .sort((a, b) => Number(a.nrt) - Number(b.nrt));
  // A swath is listed in each version, and as near-real-time too. The first of them is the one to download.
  const slots = new Set<number>();
  const passes = all.filter(({ startMs }) => {
    const slot = Math.round(startMs / SAME_SWATH_MS);
    return ![slot - 1, slot, slot + 1].some((near) => slots.has(near)) && slots.add(slot);
  });
  const [collection] = collections;
  if (queries.length > 0 && passes.length === 0 && (await cmr.peek({ collection })).hits === 0)
    throw new InputError(`At Level 2, ${await whyAbsent(cmr, collection)}`);
  return { passes, notes: [] };
}

/** Swaths, or where a folder or a mirror has none, maps. At Earthdata, only those that the searches find. */
export async function listPasses(
  store: Store,
  job: MatchupJob,
  seeker: Seeker,
): Promise<{ passes: Pass[]; notes: string[] }> {
  const { source, earthdata } = job.settings;
  const { passes, notes } = !earthdata
    ? await inFolder(store, job.settings, seeker)
    : source === EARTHDATA
      ? await atEarthdata(store, job, earthdata, seeker)
      : await inMirror(job, seeker);
  const level =
    passes.some((pass) => pass.level === 'l2' && !pass.problem) ||
    passes.every((pass) => pass.level === 'l2')
      ? 'l2'
      : 'l3m';
  const grouped = new Map<unknown, Pass>();
  for (const { group, ...pass } of passes.filter((one) => one.level === level)) {
    grouped.set(group ?? pass, {
      ...pass,
      files: [...(grouped.get(group)?.files ?? []), ...pass.files],
    });
  }
  return {
    passes: [...grouped.values()].sort(
      (a, b) => a.startMs - b.startMs || (a.files[0].path < b.files[0].path ? -1 : 1),
    ),
    notes,
  };
}
