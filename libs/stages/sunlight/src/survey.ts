// What the source has of the atmosphere for a period, and whether that will do.
import { basename } from 'node:path';
import { monthOf, type AtmosphereHeader } from '@nearblue/atmosphere';
import { inLanes, listAir, type AirListing } from '@nearblue/download';
import {
  EARTHDATA,
  isRemote,
  type AirSettings,
  type GranuleReport,
  type PeriodJob,
} from '@nearblue/jobs';
import { daysIn, formatRange, isoDate, lengthOf, overlaps } from '@nearblue/periods';
import { AIR, AIR_INPUTS, type AirInput } from '@nearblue/product';
import { ATMOSPHERE } from '@nearblue/sensors';
import { keyOf, type Store } from '@nearblue/store';
import type { Caller } from '@nearblue/transfer';
import { readingOf, type Reading } from './extract';
import { caveatsOf, daysOf, holds, isOfMonth, reachOf, type AirFile } from './supply';

const RECORDS_AT_ONCE = 16;

export interface Found {
  listing: AirListing;
  /** Absent, the file has yet to be read. */
  reading?: Reading;
  /** For one that is unread, it is what the listing leads one to expect. */
  file?: AirFile;
}

function expected({ file, days, inputs = AIR_INPUTS }: AirListing): AirFile | undefined {
  if (!days) return undefined;
  const timing = { kind: lengthOf(days) > 1 ? 'month' : 'day', days } as const;
  const header: AtmosphereHeader = {
    product: '',
    inputs,
    timing,
    reanalysis: false,
    simulated: false,
  };
  return { id: keyOf(file), path: file.path, header };
}

/** A file that failed in an earlier run counts as unread, so each run tries it once more. */
export async function surveyAir(
  store: Store,
  { period, replanning }: PeriodJob,
  air: AirSettings,
  inputs: readonly AirInput[],
  caller: Caller,
): Promise<Found[]> {
  const listings = await listAir(store, air, { inputs, ranges: period.ranges }, caller);
  const found: Found[] = listings
    .filter(({ days }) => !days || period.ranges.some((range) => overlaps(reachOf(range), days)))
    .map((listing) => ({ listing }));
  await inLanes(found, RECORDS_AT_ONCE, async (one) => {
    const reading = await readingOf(store, one.listing);
    if (!reading || (reading.problem && !replanning)) one.file = expected(one.listing);
    else {
      const { id, header } = (one.reading = reading);
      if (id && header) one.file = { id, header, path: one.listing.file.path };
    }
  });
  return found;
}

/** A bad file whose name gives no date may be of any day, or no atmosphere at all, so it is only skipped. */
export function reportOn(found: readonly Found[], used: ReadonlySet<string>): GranuleReport {
  const notes = caveatsOf(found.flatMap(({ file }) => (file && used.has(file.id) ? file : [])));
  const report: GranuleReport = { used: [], failed: [], skipped: [], notes };
  for (const { listing, reading, file } of found) {
    const { path, size } = listing.file;
    if (reading?.problem)
      report[listing.days ? 'failed' : 'skipped'].push({ file: path, reason: reading.problem });
    else if (reading && !file)
      report.skipped.push({
        file: path,
        reason: 'it holds no ozone, aerosol, water path or sea temperature that nearblue knows.',
      });
    else if (file && used.has(file.id)) {
      report.used.push({
        file: path,
        size,
        sha256: reading?.sha256,
        revision: isRemote(listing.file) ? listing.file.revision : undefined,
        days: formatRange(daysOf(file.header)),
        nrt: /\bNRT\b/.test(basename(path)),
        processingVersion: file.header.product,
      });
    }
  }
  return report;
}

export const howToAssume = (inputs: readonly AirInput[]) =>
  `--assume ${inputs.map((input) => `${input}=${AIR[input].usual}`).join(',')}`;

/** Every month needs some file for each input that is not assumed. */
export function lackOf(
  files: readonly AirFile[],
  { period }: PeriodJob,
  { source, assumed }: AirSettings,
  inputs: readonly AirInput[],
): string | undefined {
  const months = [...new Set(period.ranges.flatMap(daysIn).map((day) => monthOf(day).first))];
  const lacks = inputs.flatMap((input) => {
    const own = files.filter((file) => holds(file, input));
    const month = months.find((day) => !own.some((file) => isOfMonth(file, day)));
    return month === undefined || input in assumed ? [] : [{ input, month }];
  });
  if (lacks.length === 0) return undefined;
  const what = lacks.map(
    ({ input, month }) => `no ${AIR[input].title} for ${isoDate(month).slice(0, 7)}`,
  );
  const advice =
    source === EARTHDATA
      ? `Check --period, and the collections with "nearblue doctor --sensor ${ATMOSPHERE}"`
      : 'Give --atmosphere a folder with such files, or "earthdata"';
  return `${source} has ${what.join(', and ')}. ${advice}; or ask for a fixed value, as in "${howToAssume(lacks.map(({ input }) => input))}".`;
}

export function tooManyFailed(
  { used, failed }: GranuleReport,
  maxFailedShare: number,
): string | undefined {
  const all = used.length + failed.length;
  if (failed.length <= maxFailedShare * all) return undefined;
  return `${failed.length} of the atmosphere's ${all} files failed, so nothing was published. Replace them, or raise --max-failed.`;
}
