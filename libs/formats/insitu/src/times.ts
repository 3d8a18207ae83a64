// Dates and times as people write them.
import { parseTimeUnits } from '@nearblue/core/cf';
import { DAY_MS, dayOf } from '@nearblue/core/periods';
import { isZoneWord, parseZone, toUtc } from './zones';

export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export interface Instant {
  ms: number;
  hasClock: boolean;
}

/** A date or a time as the clock showed it, with the zone that is written after it. */
export interface WrittenTime extends Instant {
  zone?: string;
}

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const YEAR_FIRST = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?!\d)/;
const PACKED = /^(\d{4})(\d\d)(\d\d)(?:\.0+$)?/;
const YEAR_LAST = /^(\d\d?)([-/.]|:(?=\d\d?:\d{4}))(\d\d?)\2(\d{4}|\d\d)(?!\d)/;
const DAY_THEN_NAME = /^(\d\d?)\.?[- /]?([a-z]{3})[a-z]{0,6}\.?[- /,]{0,2}(\d{4}|\d\d)(?!\d)/i;
const NAME_THEN_DAY = /^([a-z]{3})[a-z]{0,6}\.?[- /](\d\d?)[- /,]{1,2}(\d{4})(?!\d)/i;
const CLOCK = /^(\d\d?)[:h](\d\d)(?::(\d\d(?:[.,]\d+)?))?|^(\d\d)(\d\d)(\d\d(?:\.\d+)?)?/;
const AFTER_CLOCK = /^ ?(?:([ap])\.? ?m\.?)? ?(.*)$/i;
const SPREADSHEET_DAY = /^[2-6]\d{4}(?:[.,]\d+)?$/;
const UNIX_SECONDS = /^(?:[3-9]|1\d)\d{8}(?:\.\d+)?$/;
const SPREADSHEET_EPOCH = dayOf(1899, 12, 30);

export const isSerialDate = (text: string) => SPREADSHEET_DAY.test(text);

/** The start of a day, or NaN if the calendar has none such. */
export function dayStartMs(year: number, month: number, date: number): number {
  const day = dayOf(year, month, date);
  const real =
    year >= 1900 &&
    year <= 2200 &&
    month >= 1 &&
    month <= 12 &&
    date >= 1 &&
    day < dayOf(year, month + 1, 1);
  return real && [year, month, date].every(Number.isInteger) ? day * DAY_MS : NaN;
}

/** The time since midnight, or NaN if no clock shows it. */
export function clockMs(hour: number, minute: number, second: number): number {
  const ms = Math.round(1000 * (3600 * hour + 60 * minute + second));
  return Math.min(hour, minute, second) >= 0 && minute < 60 && second < 61 && ms <= DAY_MS
    ? ms
    : NaN;
}

/** A time of day, as the time since midnight. */
export function readClock(text: string): WrittenTime | undefined {
  const clock = CLOCK.exec(text);
  const after = clock && AFTER_CLOCK.exec(text.slice(clock[0].length));
  if (!after) return undefined;
  const [hour, minute, second = 0] = clock
    .slice(1)
    .filter(Boolean)
    .map((part) => Number(part.replace(',', '.')));
  const [, half = '', zone] = after;
  if (zone && parseZone(zone) === undefined && !isZoneWord(zone.toLowerCase())) return undefined;
  const ms = clockMs(half ? (hour % 12) + (/p/i.test(half) ? 12 : 0) : hour, minute, second);
  return Number.isNaN(ms) || (half && hour > 12)
    ? undefined
    : { ms, hasClock: true, zone: zone || undefined };
}

/** From a time of day to the time since midnight UTC, or NaN. */
export function parseClock(text: string): number {
  const { ms = NaN, zone = 'UTC' } = readClock(text) ?? {};
  const offset = parseZone(zone);
  return typeof offset === 'number' ? toUtc(ms, offset) : NaN;
}

export const fullYear = (year: number) => (year >= 100 ? year : year + (year < 70 ? 2000 : 1900));
const monthNamed = (name: string) => MONTHS.indexOf(name.toLowerCase()) + 1;

/** What a date with its year last says of the order of day and month. With dots or AERONET's colons, the day is first. */
export function orderShownBy(text: string): DateOrder | 'either' | undefined {
  const match = YEAR_LAST.exec(text);
  if (!match) return undefined;
  const [first, second] = [Number(match[1]), Number(match[3])];
  if (first === second || Math.min(first, second) > 12) return undefined;
  if (second > 12) return 'mdy';
  return first > 12 || '.:'.includes(match[2]) ? 'dmy' : 'either';
}

function dateAtStart(text: string, order?: DateOrder): [ms: number, length: number] | undefined {
  const found = (
    match: RegExpExecArray,
    year: string,
    month: number,
    date: string,
  ): [number, number] => [dayStartMs(fullYear(Number(year)), month, Number(date)), match[0].length];
  let match = YEAR_FIRST.exec(text) ?? PACKED.exec(text);
  if (match) return found(match, match[1], Number(match[2]), match[3]);
  if ((match = DAY_THEN_NAME.exec(text)))
    return found(match, match[3], monthNamed(match[2]), match[1]);
  if ((match = NAME_THEN_DAY.exec(text)))
    return found(match, match[3], monthNamed(match[1]), match[2]);
  const taken = order ?? orderShownBy(text);
  if (taken === 'either' || !(match = YEAR_LAST.exec(text))) return undefined;
  const [month, date] = taken === 'mdy' ? [match[1], match[3]] : [match[3], match[1]];
  return found(match, match[4], Number(month), date);
}

/** A date, with or without a time of day. Nothing, if it is none, or if only `order` could say which it is. */
export function readTime(text: string, order?: DateOrder): WrittenTime | undefined {
  if (isSerialDate(text)) {
    const days = Number(text.replace(',', '.')) + SPREADSHEET_EPOCH;
    return { ms: 1000 * Math.round(86_400 * days), hasClock: /[.,]/.test(text) };
  }
  if (UNIX_SECONDS.test(text) && !/^19[7-9]\d{7}$/.test(text))
    return { ms: Math.round(1000 * Number(text)), hasClock: true, zone: 'UTC' };
  const [dayMs = NaN, length = 0] = dateAtStart(text, order) ?? [];
  if (Number.isNaN(dayMs)) return undefined;
  const rest = text.slice(length).replace(/^[T\s,_]+/i, '');
  if (!rest) return { ms: dayMs, hasClock: false };
  const clock = readClock(rest);
  return clock && { ...clock, ms: dayMs + clock.ms };
}

/** As `readTime`, but in UTC, which a time that names no zone is taken to be in. */
export function parseInstant(text: string, order?: DateOrder): Instant | undefined {
  const time = readTime(text, order);
  const zone = parseZone(time?.zone ?? 'UTC');
  const ms = time && zone !== undefined ? toUtc(time.ms, zone) : NaN;
  return time && !Number.isNaN(ms) ? { ms, hasClock: time.hasClock } : undefined;
}

/** Reads numbers by units such as `days since 1950-01-01`, as the CF conventions have them. */
export function elapsedReader(units = ''): ((count: number) => WrittenTime) | undefined {
  const { unitMs, origin = '' } = parseTimeUnits(units) ?? {};
  if (!unitMs) return undefined;
  const startMs = parseInstant(origin)?.ms ?? NaN;
  return (count) => ({
    ms: startMs + 1000 * Math.round((count * unitMs) / 1000),
    hasClock: true,
    zone: 'UTC',
  });
}

export const formatInstant = (ms: number) => new Date(ms).toISOString().replace('.000Z', 'Z');
