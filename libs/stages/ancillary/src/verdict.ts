// Whether the atmosphere's files will do for a period, and what the user should know of them.
import { basename } from 'node:path';
import {
  EARTHDATA,
  isRemote,
  type AncillarySettings,
  type GranuleReport,
  type PeriodJob,
} from '@nearblue/jobs';
import { daysIn, formatRange, isoDate, monthOf } from '@nearblue/core/periods';
import { ANCILLARY, type AncillaryInput } from '@nearblue/product';
import { ATMOSPHERE } from '@nearblue/sensors';
import { countOf } from '@nearblue/core/text';
import { caveatsOf, daysOf, holds, isOfMonth, type AncillaryFile } from './supply';
import type { Found } from './survey';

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

export const howToAssume = (inputs: readonly AncillaryInput[]) =>
  `--assume ${inputs.map((input) => `${input}=${ANCILLARY[input].usual}`).join(',')}`;

/** Every month needs some file for each input that is not assumed. */
export function lackOf(
  files: readonly AncillaryFile[],
  { period }: PeriodJob,
  { source, assumed }: AncillarySettings,
  inputs: readonly AncillaryInput[],
): string | undefined {
  const months = [...new Set(period.ranges.flatMap(daysIn).map((day) => monthOf(day).first))].map(
    monthOf,
  );
  const lacks = inputs.flatMap((input) => {
    const own = files.filter((file) => holds(file, input));
    const month = months.find((days) => !own.some((file) => isOfMonth(file, days)));
    return month === undefined || input in assumed ? [] : [{ input, month }];
  });
  if (lacks.length === 0) return undefined;
  const what = lacks.map(
    ({ input, month }) => `no ${ANCILLARY[input].title} for ${isoDate(month.first).slice(0, 7)}`,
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

/** Says which inputs have no file for some days, and what those days take. */
export function gapsIn(
  files: readonly AncillaryFile[],
  { period }: PeriodJob,
  { assumed }: AncillarySettings,
  inputs: readonly AncillaryInput[],
): string[] {
  const days = period.ranges.flatMap(daysIn);
  return inputs.flatMap((input) => {
    const own = files.filter((file) => holds(file, input));
    const daily = new Set(
      own.flatMap(({ header }) => (header.timing.kind === 'month' ? [] : daysIn(daysOf(header)))),
    );
    const gaps = days.filter((day) => !daily.has(day)).length;
    const fills = [
      own.length > 0 && "its month's mean",
      input in assumed && `the assumed ${String(assumed[input])}`,
    ].filter(Boolean);
    return gaps > 0 && fills.length > 0
      ? `No file gives ${ANCILLARY[input].title} on ${gaps} of the ${countOf(days.length, 'day')} of ${period.name}, so it is ${fills.join(', or else ')}.`
      : [];
  });
}
