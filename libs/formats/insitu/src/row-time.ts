// A row's time, from whichever of SeaBASS's forms its columns take.
import { DAY_MS } from '@nearblue/periods';
import type { Layout } from './layout';
import type { Role } from './names';
import type { Survey } from './survey';
import {
  clockMs,
  dayStartMs,
  fullYear,
  orderShownBy,
  parseClock,
  parseInstant,
  type Instant,
} from './times';

export const TIME_ROLES = [
  'date',
  'time',
  'year',
  'month',
  'day',
  'dayOfYear',
  'hour',
  'minute',
  'second',
] as const;

const UNKNOWN: Instant = { ms: NaN, hasClock: true };

/** Reads rows' times: NaN where a row has none, and nothing where it has one that cannot be read. */
export function timeReader(
  { columnOf }: Layout,
  { order }: Survey,
  read: (text: string) => number | undefined,
): (cells: readonly string[]) => Instant | undefined {
  const has = (...roles: Role[]) => roles.every((role) => columnOf(role) >= 0);
  const instantIn = (text: string) =>
    parseInstant(text, order) ??
    (Number.isNaN(read(text)) || (!order && orderShownBy(text) === 'either') ? UNKNOWN : undefined);
  const checked = (ms: number, hasClock: boolean) =>
    Number.isNaN(ms) ? undefined : { ms, hasClock };
  const numbersAt = (cells: readonly string[], ...roles: Role[]) =>
    roles.map((role) => (has(role) ? (read(cells[columnOf(role)]) ?? -1) : NaN));
  const dayIn = (cells: readonly string[]): Instant | undefined => {
    if (has('date')) return instantIn(cells[columnOf('date')]);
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
    return has('time') ? instantIn(cells[columnOf('time')]) : UNKNOWN;
  };
  return (cells) => {
    const day = dayIn(cells);
    // A spreadsheet writes a date with a midnight that it does not mean.
    if (!day || Number.isNaN(day.ms) || (day.hasClock && day.ms % DAY_MS !== 0)) return day;
    const time = has('time') ? cells[columnOf('time')] : '';
    if (!Number.isNaN(read(time)))
      return checked(day.ms + parseClock(time), true) ?? parseInstant(time, order);
    const [hour, minute, second] = numbersAt(cells, 'hour', 'minute', 'second');
    return Number.isNaN(hour)
      ? day
      : checked(day.ms + clockMs(hour, minute || 0, second || 0), true);
  };
}
