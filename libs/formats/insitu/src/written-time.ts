// A row's date and clock as they are written, from whichever columns give them.
import { DAY_MS, HOUR_MS } from '@nearblue/core/periods';
import type { Layout } from './layout';
import type { RawTable } from './raw';
import type { Survey } from './survey';
import type { TimeRole } from './time-columns';
import {
  clockMs,
  dayStartMs,
  elapsedReader,
  fullYear,
  isSerialDate,
  orderShownBy,
  readClock,
  readTime,
  type Instant,
  type WrittenTime,
} from './times';

type Cells = readonly string[];
type Read = (text: string) => number | undefined;

export const UNKNOWN: Instant = { ms: NaN, hasClock: true };
const [FIRST_MS, LAST_MS] = [Date.UTC(1900, 0), Date.UTC(2201, 0)];
const DAYS_FROM_1900_TO_1904 = 1462;

const checked = (ms: number, hasClock: boolean) =>
  Number.isNaN(ms) ? undefined : { ms, hasClock };

/** Reads a column of clocks. Only its header or all its cells can show what a bare number means. */
function clockReader(header: string, seen: Cells, read: Read) {
  const numbers = seen.flatMap((cell) => read(cell) ?? []).filter(Number.isFinite);
  const inHours = /dec|\((h|hrs?|hours?)\)/i.test(header);
  const isCount = /\((s|sec\w*|min\w*|ms)\)/i.test(header);
  const [most, longest] = [
    Math.max(0, ...numbers),
    Math.max(0, ...seen.map((cell) => /^\d+(?=(\.\d+)?$)/.exec(cell)?.[0].length ?? 0)),
  ];
  const digits =
    /hhmmss/i.test(header) || longest >= 6
      ? 6
      : /hhmm/i.test(header) || longest === 3 || longest === 4
        ? 4
        : 0;
  const stepMs = inHours && most <= 24 && !digits ? HOUR_MS : most > 0 && most < 1 ? DAY_MS : 0;
  return (text: string): WrittenTime | undefined => {
    const number = read(text);
    if (number === undefined) return readClock(text);
    if (isCount || number < 0) return undefined;
    if (stepMs)
      return number * stepMs <= DAY_MS
        ? { ms: 1000 * Math.round((number * stepMs) / 1000), hasClock: true }
        : undefined;
    const [whole, fraction] = String(number).split('.');
    return digits > 0
      ? readClock(whole.padStart(digits, '0') + (fraction ? `.${fraction}` : ''))
      : undefined;
  };
}

export function writtenReader(
  { from1904 }: RawTable,
  layout: Layout,
  { order, sample }: Survey,
  read: Read,
) {
  const { columns, clock } = layout.time;
  const has = (...roles: TimeRole[]) => roles.every((role) => columns[role] >= 0);
  const numbersAt = (cells: Cells, ...roles: TimeRole[]) =>
    roles.map((role) => (has(role) ? (read(cells[columns[role]]) ?? -1) : NaN));
  const datesOf = (column: number) => {
    const elapsed = elapsedReader(layout.unitsOf(column));
    return (text: string): WrittenTime | undefined => {
      const number = read(text);
      if (Number.isNaN(number) || (!order && orderShownBy(text) === 'either')) return UNKNOWN;
      const time = elapsed && number !== undefined ? elapsed(number) : readTime(text, order);
      if (!time || !(time.ms >= FIRST_MS && time.ms < LAST_MS)) return undefined;
      return from1904 && !elapsed && isSerialDate(text)
        ? { ...time, ms: time.ms + DAYS_FROM_1900_TO_1904 * DAY_MS }
        : time;
    };
  };
  const clocksOf = (column: number) =>
    clockReader(
      `${layout.names[column]} (${layout.unitsOf(column)})`,
      sample.map(({ cells }) => cells[column] ?? ''),
      read,
    );
  const [dateIn, instantIn, clockIn] = [
    datesOf(columns.date),
    datesOf(columns.time),
    clocksOf(columns.time),
  ];
  const dayIn = (cells: Cells): WrittenTime | undefined => {
    if (has('date')) {
      const text = cells[columns.date];
      return dateIn(clock === columns.date ? withHalfDay(cells, text) : text);
    }
    if (has('year', 'month', 'day')) {
      const [year, month, day] = numbersAt(cells, 'year', 'month', 'day');
      return Number.isNaN(year + month + day)
        ? UNKNOWN
        : checked(dayStartMs(fullYear(year), month, day), false);
    }
    if (has('year', 'dayOfYear')) {
      const [year, day] = numbersAt(cells, 'year', 'dayOfYear');
      if (Number.isNaN(year + day)) return UNKNOWN;
      const ms = dayStartMs(fullYear(year), 1, 1) + Math.round((day - 1) * DAY_MS);
      return day >= 1 && ms < dayStartMs(fullYear(year) + 1, 1, 1)
        ? { ms, hasClock: day % 1 > 0 }
        : undefined;
    }
    return has('time') ? instantIn(cells[columns.time]) : UNKNOWN;
  };
  const withHalfDay = (
    cells: Cells,
    text: string,
    half = has('amPm') ? cells[columns.amPm] : '',
  ) => (half && /\d$/.test(text) && /^[ap]\.?m?\.?$/i.test(half) ? `${text} ${half}` : text);
  // The fraction of a day of the year is in UTC, whatever zone a clock beside it has.
  const isOwnClock =
    !layout.time.otherClock &&
    (clock < 0 ||
      clock === columns.date ||
      (!has('date') && (layout.time.zone ?? 'UTC') === 'UTC'));
  const timeIn = (cells: Cells): WrittenTime | undefined => {
    const day = dayIn(cells);
    // A spreadsheet writes a date with a midnight that it does not mean.
    if (day?.hasClock && day.ms % DAY_MS > 0 && isOwnClock) return day;
    const dayMs = Math.floor((day?.ms ?? NaN) / DAY_MS) * DAY_MS;
    const text = has('time') ? withHalfDay(cells, cells[columns.time]) : '';
    if (!Number.isNaN(read(text))) {
      const time = clockIn(text);
      if (time) return day && { ...time, ms: dayMs + time.ms };
      const instant = instantIn(text);
      // A count of seconds may pass for a spreadsheet's day number.
      return instant && isSerialDate(text) && Math.abs(instant.ms - dayMs) > 2 * DAY_MS
        ? undefined
        : instant;
    }
    if (!day || Number.isNaN(day.ms)) return day;
    const [hour, minute, second] = numbersAt(cells, 'hour', 'minute', 'second');
    if (Number.isNaN(hour)) return layout.time.otherClock ? { ms: dayMs, hasClock: false } : day;
    const [, half] = /^([ap])/i.exec(cells[columns.amPm] ?? '') ?? [];
    const ofDay = half && hour <= 12 ? (hour % 12) + (/p/i.test(half) ? 12 : 0) : hour;
    return checked(dayMs + clockMs(ofDay, minute || 0, second || 0), true);
  };
  const other = layout.time.otherClock?.column ?? -1;
  const [otherInstantIn, otherClockIn] = [datesOf(other), clocksOf(other)];
  /** The time of day on the clock that the date goes by, or NaN. */
  const otherIn = (cells: Cells) => {
    const text = withHalfDay(
      cells,
      cells[other] ?? '',
      layout.roleOf(other + 1) === 'amPm' ? cells[other + 1] : '',
    );
    const hours = layout.roleOf(other) === 'hour' ? read(text) : undefined;
    if (hours !== undefined) return hours * HOUR_MS;
    return ((otherClockIn(text) ?? otherInstantIn(text))?.ms ?? NaN) % DAY_MS;
  };
  return { timeIn, otherIn };
}
