export const HOUR_MS = 3_600_000;
export const DAY_MS = 86_400_000;

/** Days since 1970-01-01. */
export type Day = number;

/** A run of days, both ends included. */
export interface DayRange {
  first: Day;
  last: Day;
}

export interface Interval {
  startMs: number;
  endMs: number;
}

/** Months count from 1. A month or date past its end carries over. */
export function dayOf(year: number, month: number, date: number): Day {
  return Date.UTC(year, month - 1, date) / DAY_MS;
}

export function calendarOf(day: Day): { year: number; month: number; date: number } {
  const time = new Date(day * DAY_MS);
  return { year: time.getUTCFullYear(), month: time.getUTCMonth() + 1, date: time.getUTCDate() };
}

export function isoDate(day: Day): string {
  return new Date(day * DAY_MS).toISOString().slice(0, 10);
}

/** The range as `--period` takes it. */
export function formatRange({ first, last }: DayRange): string {
  return first === last ? isoDate(first) : `${isoDate(first)}..${isoDate(last)}`;
}

export function lengthOf({ first, last }: DayRange): number {
  return last - first + 1;
}

export function daysIn(range: DayRange): Day[] {
  return Array.from({ length: lengthOf(range) }, (_, i) => range.first + i);
}

export function overlaps(a: DayRange, b: DayRange): boolean {
  return a.first <= b.last && b.first <= a.last;
}

export function contains(outer: DayRange, inner: DayRange): boolean {
  return outer.first <= inner.first && inner.last <= outer.last;
}

/**
 * The batch that holds a day: the 1st to 10th, 11th to 20th, or the rest of its month. Calendar
 * months and OBPG's seasons, which start on the 21st, are both made of whole batches.
 */
export function batchOf(day: Day): DayRange {
  const { year, month, date } = calendarOf(day);
  const third = Math.min(2, Math.floor((date - 1) / 10));
  const first = dayOf(year, month, 1 + 10 * third);
  return { first, last: third < 2 ? first + 9 : dayOf(year, month + 1, 0) };
}

/** OBPG's 8-day span that holds a day. They start anew on 1 January, so a year's last is shorter. */
export function eightDaysOf(day: Day): DayRange {
  const { year } = calendarOf(day);
  const first = day - ((day - dayOf(year, 1, 1)) % 8);
  return { first, last: Math.min(first + 7, dayOf(year, 12, 31)) };
}

/** The UTC date of an instant. */
export const isoDateAt = (timeMs: number) => isoDate(Math.floor(timeMs / DAY_MS));

/** From the start of a range's first day to the end of its last. */
export const spanning = ({ first, last }: DayRange): Interval => ({
  startMs: first * DAY_MS,
  endMs: (last + 1) * DAY_MS,
});

export function monthOf(day: Day): DayRange {
  const { year, month } = calendarOf(day);
  return { first: dayOf(year, month, 1), last: dayOf(year, month + 1, 0) };
}

/** Nothing for a date that the calendar lacks, such as 30 February. */
export function checkedDay(year: number, month: number, date: number): Day | undefined {
  const day = dayOf(year, month, date);
  const real = calendarOf(day);
  return real.year === year && real.month === month ? day : undefined;
}
