// Which days each map of a Level-3 file covers. A time axis says when, and all else says how long:
// xarray and subsetting servers keep one file's attributes for all that they join or cut.
import { BadFileError } from '@nearblue/core/errors';
import { textOf, type Attributes } from '../netcdf';
import {
  calendarOf,
  DAY_MS,
  dayOf,
  eightDaysOf,
  formatRange,
  lengthOf,
  monthOf,
  type Day,
  type DayRange,
  type Interval,
} from '@nearblue/core/periods';
import { coverageOf, spanOf } from './identity';
import type { NameClaims } from './names';
import type { TimeAxis } from './time-axis';

type Calendar = (day: Day) => DayRange;

const oneDay: Calendar = (day) => ({ first: day, last: day });

/** OBPG's seasons start on the 21st of March, June, September and December. */
const seasonOf: Calendar = (day) => {
  const { year, month } = calendarOf(day - 20);
  const start = month - (month % 3);
  return { first: dayOf(year, start, 21), last: dayOf(year, start + 3, 20) };
};

const yearOf: Calendar = (day) => {
  const { year } = calendarOf(day);
  return { first: dayOf(year, 1, 1), last: dayOf(year, 12, 31) };
};

/** OBPG's spans, with how many days each may have. */
const CALENDARS: [Calendar, least: number, most: number][] = [
  [oneDay, 1, 1],
  [eightDaysOf, 8, 8],
  [monthOf, 28, 31],
  [seasonOf, 89, 93],
  [yearOf, 365, 366],
];

const UNIT_DAYS: Record<string, number> = { d: 1, w: 7, m: 30, s: 90, y: 365, a: 365 };
const DURATIONS = [
  /^(?:(\d+)[- ])?(day|week|month|season|year)s?$/gi,
  /^P(\d+)([DWMY])$/gi,
  /(?<!level[- ])\b(\d\d?)[- ]?(day|month)\b/gi,
  /\b()(daily|weekly|monthly|seasonal|yearly|annual)\b/gi,
];

/** The longest span that a text names, as in "8-day", "P1M" or "(Monthly Composite)"; or else 0. */
function daysNamedIn(text = ''): number {
  const found = DURATIONS.flatMap((pattern) => [...text.matchAll(pattern)]);
  return Math.max(
    0,
    ...found.map(([, count, unit]) => (Number(count) || 1) * UNIT_DAYS[unit[0].toLowerCase()]),
  );
}

const dayAt = (timeMs: number) => Math.floor(timeMs / DAY_MS);
const isMidnight = (timeMs: number) => timeMs % DAY_MS === 0;
const isNoonOrMidnight = (timeMs: number) => timeMs % (DAY_MS / 2) === 0;
const holds = ({ first, last }: DayRange, day: Day) => first <= day && day <= last;
const isSame = (a: DayRange, b: DayRange) => a.first === b.first && a.last === b.last;
const sameTimeOfDay = (a: number, b: number) =>
  Math.abs(a - b - DAY_MS * Math.round((a - b) / DAY_MS)) <= 1000;

/** Servers such as ERDDAP give a file's first and last time step as its coverage, which then says nothing of spans. */
function isExtentOfAxis({ startMs, endMs }: Interval, timesMs: readonly number[], stated: boolean) {
  if (startMs === endMs) return true;
  if (![startMs, endMs].every((edge) => sameTimeOfDay(edge, timesMs[0]))) return false;
  return stated || endMs === timesMs.at(-1) || !isMidnight(startMs);
}

/** A data day starts before midnight or ends after it. Times that were copied from an end of the coverage are moved into it. */
function daysOfSteps(timesMs: readonly number[], coverage?: Interval, span?: DayRange): Day[] {
  const ends =
    coverage && span
      ? [
          [coverage.startMs, span.first],
          [coverage.endMs, span.last],
        ]
      : [];
  const copied = ends.find(([edge]) =>
    timesMs.some((time) => !isNoonOrMidnight(time) && sameTimeOfDay(time, edge)),
  );
  const shiftMs = copied ? (copied[1] + 0.5) * DAY_MS - copied[0] : 0;
  return timesMs.map((time) => dayAt(time + shiftMs));
}

/** Whether several days lie in one span after another, and about a span apart. */
function follow(calendar: Calendar, days: readonly Day[]): boolean {
  const sorted = days.toSorted((a, b) => a - b);
  const isNext = (day: Day, before: Day) =>
    calendar(day).first === calendar(before).last + 1 &&
    day - before >= 0.6 * lengthOf(calendar(before));
  return sorted.length > 1 && sorted.slice(1).every((day, i) => isNext(day, sorted[i]));
}

/** xarray's monthly means keep the attributes of a day, and are stamped with each month's first or last date. */
function isResampledByMonth(timesMs: readonly number[]): boolean {
  const days = timesMs.map(dayAt);
  const atEnd = (day: Day) => Object.values(monthOf(day)).includes(day);
  return timesMs.every(isMidnight) && days.every(atEnd) && follow(monthOf, days);
}

const needsBounds = (cause: string) =>
  new BadFileError(`${cause}. Give its time axis CF bounds, or use the files that it was made of.`);

/** How many days a map covers, by OBPG's own attribute and by what else servers write. 0 is unknown. */
function statedLengths(file: Attributes, steps: number) {
  const daysIn = (name: string) => daysNamedIn(textOf(file, name));
  const stated = daysIn('temporal_range');
  const duration = steps === 1 && stated === 0 ? daysIn('time_coverage_duration') : 0;
  const titled = stated === 0 || /composite|mean|average/i.test(textOf(file, 'title') ?? '');
  const hinted = Math.max(
    daysIn('time_coverage_resolution') || (duration <= 366 ? duration : 0),
    titled ? daysIn('title') : 0,
  );
  // A data day can last so long that OBPG calls it two.
  return { stated: stated === 2 ? 1 : stated, hinted };
}

function spansAt(timesMs: number[], file: Attributes, names: readonly NameClaims[]): DayRange[] {
  const { stated, hinted } = statedLengths(file, timesMs.length);
  const given = coverageOf(file);
  const coverage =
    given && !isExtentOfAxis(given, timesMs, stated + hinted > 0) ? given : undefined;
  const claimed = spanOf(coverage, names);
  const days = daysOfSteps(timesMs, coverage, claimed);
  // What holds several steps is the span of the whole file, and not of one map.
  const own =
    claimed && new Set(days.filter((day) => holds(claimed, day))).size < 2 ? claimed : undefined;
  // OBPG works out temporal_range from the pixels, so it may be a little off its name, or far short.
  const named = own && names.some((name) => name.days === own) && stated <= 3 * lengthOf(own);
  const length = Math.max(named ? 0 : stated, own ? lengthOf(own) : hinted);

  if (length === 1 && isResampledByMonth(timesMs)) return days.map(monthOf);
  const [calendar] =
    CALENDARS.find(([one, least, most]) => {
      if (length === 0) return follow(one, days);
      if (own && lengthOf(own) === length) return isSame(one(own.first), own);
      return least <= length && length <= most;
    }) ?? (length === 0 ? [oneDay] : []);
  const exact = [own, spanOf(given, names)].find((span) => span && lengthOf(span) === length);
  return days.map((day) => {
    const span = calendar?.(day) ?? (exact && holds(exact, day) ? exact : undefined);
    if (span) return span;
    throw needsBounds(`it is a composite of ${length} days, but does not say which they are`);
  });
}

/** The days of each of a file's maps, in the file's order. None, if it does not say. */
export function spansOf(
  file: Attributes,
  names: readonly NameClaims[],
  axis?: TimeAxis,
): DayRange[] {
  if (!axis) {
    const span = spanOf(coverageOf(file), names);
    if (!span) return [];
    // A composite's coverage may be no more than its time stamp.
    return lengthOf(span) > 1 ? [span] : spansAt([(span.first + 0.5) * DAY_MS], file, names);
  }
  const { timesMs, bounds } = axis;
  const spans = bounds?.flatMap((one) => spanOf(one, []) ?? []) ?? spansAt(timesMs, file, names);
  const stamps = new Map<string, number>();
  for (const [step, name] of spans.map(formatRange).entries()) {
    if ((stamps.get(name) ?? timesMs[step]) !== timesMs[step])
      throw new BadFileError(
        `several of its time steps fall in ${name}. Use one map for each day or span, as OBPG makes them.`,
      );
    stamps.set(name, timesMs[step]);
  }
  return spans;
}

/**
 * OBPG names a near-real-time month or 8-day span in full from its first day on, and makes it again
 * as days arrive. It holds no day after its coverage ends, or after it was made.
 */
export function daysSoFar(span: DayRange, coverage?: Interval, madeMs = NaN): DayRange {
  const lasting = coverage && coverage.endMs > coverage.startMs ? coverage : undefined;
  if (lasting && !holds(span, Math.round(lasting.startMs / DAY_MS))) return span;
  const ends = [Math.round((lasting?.endMs ?? NaN) / DAY_MS) - 1, dayAt(madeMs)];
  return { ...span, last: Math.min(span.last, ...ends.filter((day) => day >= span.first)) };
}
