// Dates and times as people write them. All are UTC unless they carry an offset.
import { DAY_MS, dayOf } from '@nearblue/periods';

export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export interface Instant {
  ms: number;
  hasClock: boolean;
}

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const YEAR_FIRST = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?!\d)/;
const PACKED = /^(\d{4})(\d\d)(\d\d)(?:\.0+$)?/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?!\d)/;
const DAY_THEN_NAME = /^(\d\d?)\.?[- /]?([a-z]{3})[a-z]{0,6}\.?[- /,]{0,2}(\d{4}|\d\d)(?!\d)/i;
const NAME_THEN_DAY = /^([a-z]{3})[a-z]{0,6}\.?[- /](\d\d?)[- /,]{1,2}(\d{4})(?!\d)/i;
const CLOCK = /^(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?|^(\d\d)(\d\d)(\d\d(?:\.\d+)?)/;
const AFTER_CLOCK =
  /^ ?(?:([ap])\.?m\.?)? ?(?:z|\[?(?:utc?|gmt)\]?)? ?(?:([+-])(\d\d?):?(\d\d)?)?$/i;
const SPREADSHEET_DAY = /^[2-6]\d{4}(?:[.,]\d+)?$/;
const UNIX_SECONDS = /^(?:[3-9]|1\d)\d{8}(?:\.\d+)?$/;
const SPREADSHEET_EPOCH = dayOf(1899, 12, 30);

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

/** From a time of day to the time since midnight UTC, or NaN. */
export function parseClock(text: string): number {
  const clock = CLOCK.exec(text);
  const after = clock && AFTER_CLOCK.exec(text.slice(clock[0].length));
  if (!after) return NaN;
  const [hour, minute, second = 0] = clock
    .slice(1)
    .filter(Boolean)
    .map((part) => Number(part.replace(',', '.')));
  const [, half = '', sign = '+', hours = '0', minutes = '0'] = after;
  if ((half && hour > 12) || Number(hours) > 14) return NaN;
  const offsetMs = (sign === '-' ? -1 : 1) * clockMs(Number(hours), Number(minutes), 0);
  return clockMs(half ? (hour % 12) + (/p/i.test(half) ? 12 : 0) : hour, minute, second) - offsetMs;
}

export const fullYear = (year: number) => (year >= 100 ? year : year + (year < 70 ? 2000 : 1900));
const monthNamed = (name: string) => MONTHS.indexOf(name.toLowerCase()) + 1;

/** What a date with its year last says of the order of day and month. With dots, the day is first by custom. */
export function orderShownBy(text: string): DateOrder | 'either' | undefined {
  const match = YEAR_LAST.exec(text);
  if (!match) return undefined;
  const [first, second] = [Number(match[1]), Number(match[3])];
  if (first === second || Math.min(first, second) > 12) return undefined;
  if (second > 12) return 'mdy';
  return first > 12 || match[2] === '.' ? 'dmy' : 'either';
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
export function parseInstant(text: string, order?: DateOrder): Instant | undefined {
  if (SPREADSHEET_DAY.test(text)) {
    const days = Number(text.replace(',', '.')) + SPREADSHEET_EPOCH;
    return { ms: 1000 * Math.round(86_400 * days), hasClock: /[.,]/.test(text) };
  }
  if (UNIX_SECONDS.test(text) && !/^19[7-9]\d{7}$/.test(text))
    return { ms: Math.round(1000 * Number(text)), hasClock: true };
  const [dayMs = NaN, length = 0] = dateAtStart(text, order) ?? [];
  const rest = text.slice(length).replace(/^[T\s,_]+/i, '');
  const ms = dayMs + (rest ? parseClock(rest) : 0);
  return Number.isNaN(ms) ? undefined : { ms, hasClock: rest !== '' };
}

export const formatInstant = (ms: number) => new Date(ms).toISOString().replace('.000Z', 'Z');
