// Which files supply an input on a day.
import { type AtmosphereHeader } from '@nearblue/satellite/atmosphere';
import {
  DAY_MS,
  HOUR_MS,
  monthOf,
  overlaps,
  spanning,
  type DayRange,
} from '@nearblue/core/periods';
import type { AncillaryInput } from '@nearblue/product';

export interface AncillaryFile {
  /** A hash of its contents, or of its listing, and of how it is read. */
  id: string;
  path: string;
  header: AtmosphereHeader;
}

/** At the date line, the passes of a local day lie up to 1.5 hours outside the UTC day. */
const REACH_MS = 2 * HOUR_MS;

/** The days whose files may bear on some days: their months, and a day either side. */
export const reachOf = ({ first, last }: DayRange): DayRange => ({
  first: Math.min(first - 1, monthOf(first).first),
  last: Math.max(last + 1, monthOf(last).last),
});

export function daysOf({ timing }: AtmosphereHeader): DayRange {
  if (timing.kind !== 'instants') return timing.days;
  const days = timing.timesMs.map((ms) => Math.floor(ms / DAY_MS));
  return { first: Math.min(...days), last: Math.max(...days) };
}

export function isNear(timeMs: number, days: DayRange): boolean {
  const { startMs, endMs } = spanning(days);
  return timeMs >= startMs - REACH_MS && timeMs <= endMs + REACH_MS;
}

const reaches = ({ header: { timing } }: AncillaryFile, days: DayRange) =>
  timing.kind === 'instants'
    ? timing.timesMs.some((ms) => isNear(ms, days))
    : overlaps(timing.days, days);

export const holds = ({ header }: AncillaryFile, input: AncillaryInput) =>
  header.inputs.includes(input);

/** What the user should know about some files, if anything. */
export const caveatsOf = (files: readonly AncillaryFile[]) =>
  files.some(
    (file) => /^M[OYC]D0/.test(file.header.product) && holds(file, 'lwp') && !file.header.simulated,
  )
    ? [
        "warning: MODIS's water path is that of the clouds alone, and stands for the whole cell, so irradiance under broken cloud is too low.",
      ]
    : [];

export const isOfMonth = ({ header }: AncillaryFile, month: DayRange) =>
  overlaps(daysOf(header), month);

/** The files that bear on some days of one month, in an order that does not depend on their paths. */
export function filesFor(
  files: readonly AncillaryFile[],
  inputs: readonly AncillaryInput[],
  days: DayRange,
): AncillaryFile[] {
  const month = monthOf(days.first);
  const own = files.filter(
    (file) =>
      inputs.some((input) => holds(file, input)) && (isOfMonth(file, month) || reaches(file, days)),
  );
  const order = ({ id, header }: AncillaryFile) => `${header.product} ${id}`;
  return [...new Map(own.map((file) => [file.id, file])).values()].sort((a, b) =>
    order(a) < order(b) ? -1 : 1,
  );
}

/** A day's own files. Its neighbours' hours count only if it has hours itself. */
export function dailyFiles(files: readonly AncillaryFile[], day: number): AncillaryFile[] {
  const days = { first: day, last: day };
  const near = files.filter((file) => file.header.timing.kind !== 'month' && reaches(file, days));
  const hasHours = near.some(
    ({ header: { timing } }) =>
      timing.kind === 'instants' && timing.timesMs.some((ms) => Math.floor(ms / DAY_MS) === day),
  );
  return near
    .filter(({ header }) => hasHours || header.timing.kind !== 'instants')
    .sort((a, b) => daysOf(a.header).first - daysOf(b.header).first);
}
