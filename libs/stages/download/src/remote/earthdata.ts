import {
  newestOfEach,
  openCmr,
  whyAbsent,
  whyNoHits,
  type Cmr,
  type EarthdataSettings,
  type Listing,
  type Query,
} from '@nearblue/transfer/earthdata';
import { parsePublishedName } from '@nearblue/satellite/granules';
import { LEVEL_NAMES, type Level, type PeriodJob } from '@nearblue/jobs';
import { dayCountOf } from '@nearblue/core/periods';
import type { Store } from '@nearblue/store';
import { countOf, formatBytes } from '@nearblue/core/text';
import type { Caller } from '@nearblue/transfer';
import { isEligible, sortEntries, type Candidate } from '../candidates';
import { kindOf } from '../select';
import { assume } from './assume';
import { allSwaths, cheapestLevel3, preferSwaths, type Offer } from './cheapest';
import { fromCmr, type Remote, type RemoteSource } from './listing';
import { noCollection, queriesFor } from './queries';

/** What CMR has at one level. */
interface Shelf {
  level: Level;
  queries: Query[];
  granules: Remote[];
  candidates: Candidate[];
  /** The swaths whose data days are outside the period. */
  outside: string[];
  listedTwice: number;
}

async function searchLevel(
  cmr: Cmr,
  level: Level,
  job: PeriodJob,
  earthdata: EarthdataSettings,
): Promise<Shelf> {
  const queries = queriesFor(level, job, earthdata);
  const answers: Listing[][] = [];
  for (const query of queries) answers.push(await cmr.search(query));
  // A long composite answers the query of each run of days that it touches.
  const listings = [
    ...new Map(answers.flat().map((one) => [`${one.conceptId}/${one.revisionId}`, one])).values(),
  ];
  const granules = newestOfEach(listings).map((listing) =>
    fromCmr(listing, new URL(earthdata.cmr).hostname),
  );
  const entries = granules.map((granule) => assume(granule, job).entry);
  const { candidates } = sortEntries(entries, job, new Map());
  const outside = entries.filter(({ parts }, i) => parts?.length === 0 && granules[i].published);

  return {
    level,
    queries,
    granules,
    candidates: candidates.filter((one) => isEligible(one, level, job)),
    outside: outside.map(({ path }) => path),
    listedTwice: listings.length - granules.length,
  };
}

async function whyBare(
  cmr: Cmr,
  { level, queries, granules }: Shelf,
  { subject }: PeriodJob,
): Promise<string> {
  const [query] = queries;
  const reason =
    granules.length === 0 || query.boundingBox
      ? await whyNoHits(cmr, query)
      : `the file names emptied the search: ${query.collection.name} has ${countOf(granules.length, 'granule')} about then, such as ${granules[0].file.name}, ` +
        `but none is a file of ${subject.variable ?? 'reflectance'} that lies within the period. Check --period, --variables and --retrieve-per.`;
  return `At ${LEVEL_NAMES[level]}, ${reason}`;
}

/** Says which files are taken, and what is unusual about them. */
function announce(
  { chosen, files, bytes, nrtDays }: Offer,
  { queries: [{ collection }], listedTwice }: Shelf,
  period: string,
  why: string,
): string[] {
  const taken = chosen.length > 0 ? chosen : files;
  const grid = parsePublishedName(taken[0].path)?.grid;
  const what = `${countOf(taken.length, `${kindOf(taken[0])} file`)}${grid ? ` at ${grid.name}` : ''}`;
  const versions = [...new Set(taken.map(({ header }) => header.processingVersion))].sort();
  return [
    `${period} takes ${what} (${formatBytes(bytes)}) from ${collection.name}${why}.`,
    nrtDays > 0 &&
      `${period} has only near-real-time files for ${countOf(nrtDays, 'day')}. Run again when NASA has refined them.`,
    versions.length > 1 &&
      `${period} mixes the versions ${versions.join(' and ')}. To take one, set ${collection.setting} to NAME@VERSION under earthdata.collections.`,
    listedTwice > 0 &&
      `CMR lists ${countOf(listedTwice, 'granule')} twice. The newest revision of each is used, once.`,
  ].filter((note) => note !== false);
}

/** A renamed collection finds nothing, and dearer or provisional files would then be taken without a word. */
async function warnOfRenaming(
  cmr: Cmr,
  shelves: readonly Shelf[],
  taken: Shelf,
): Promise<string[]> {
  const warnings: string[] = [];
  for (const {
    level,
    granules,
    queries: [{ collection }],
  } of shelves) {
    const matters =
      (level === 'l3m' || level === taken.level) && granules.every(({ claims }) => claims?.nrt);
    if (matters && (await cmr.peek({ collection })).hits === 0)
      warnings.push(`warning: at ${LEVEL_NAMES[level]}, ${await whyAbsent(cmr, collection)}`);
  }
  return warnings;
}

/** Searches CMR, and keeps the cheapest files that cover the period. */
export async function searchEarthdata(
  store: Store,
  job: PeriodJob,
  earthdata: EarthdataSettings,
  caller: Caller,
): Promise<RemoteSource> {
  const { settings, period } = job;
  const cmr = openCmr(store, earthdata, caller);
  // Only swaths have flags, so to name some is to ask for swaths.
  const asked =
    settings.level ?? (settings.flags || settings.allowFlags.length > 0 ? 'l2' : undefined);
  const shelves: Shelf[] = [];
  const search = async (...levels: Level[]) => {
    const found: Shelf[] = [];
    for (const level of levels.filter((one) => one === (asked ?? one)))
      found.push(await searchLevel(cmr, level, job, earthdata));
    shelves.push(...found.filter(({ queries }) => queries.length > 0));
    return found.flatMap(({ candidates }) => candidates);
  };

  const level3 = cheapestLevel3(await search('l3m', 'l3b'), job);
  // The whole globe is never cheaper as swaths, and a season of them is a long list.
  const swaths =
    settings.bbox || level3?.days !== dayCountOf(period)
      ? allSwaths(await search('l2'))
      : undefined;
  const offer = swaths && preferSwaths(swaths, level3, job) ? swaths : level3;
  const shelf = shelves.find(({ level }) => level === offer?.files[0].header.level);
  if (!offer || !shelf) {
    const reasons: string[] = [];
    for (const bare of shelves) reasons.push(await whyBare(cmr, bare, job));
    if (shelves.length === 0)
      reasons.push(noCollection(asked ?? 'l2', settings.sensor, job.subject.variable));
    const granules = shelves.flatMap((bare) => bare.granules.filter(({ problem }) => problem));
    return {
      granules,
      notes: [],
      refusal: [`Earthdata has no ${settings.sensor} granule for ${period.name}.`, ...reasons].join(
        ' ',
      ),
    };
  }
  const why = asked ? '' : ', which is the cheapest cover of its days; --level chooses another';
  // `status` must know that a swath which has moved to another day is still there.
  const paths = new Set([...offer.files.map(({ path }) => path), ...shelf.outside]);
  return {
    granules: shelf.granules.filter(
      ({ file, problem }) => problem !== undefined || paths.has(file.path),
    ),
    notes: [
      ...announce(offer, shelf, period.name, why),
      ...(await warnOfRenaming(cmr, shelves, shelf)),
    ],
  };
}
