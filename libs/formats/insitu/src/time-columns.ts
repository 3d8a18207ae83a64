// Which columns give a row's time, and in what zone.
import { DAY_MS } from '@nearblue/core/periods';
import { mostly, type Columns } from './columns';
import { LOOSE_NAMES } from './known-names';
import { columnFor, columnsFor, RANK, TIME_ROLES, type Role } from './names';
import { partFinder } from './time-parts';
import { readClock, readTime } from './times';
import { parseZone, zoneNamedIn, type Zone } from './zones';

export type TimeRole = (typeof TIME_ROLES)[number] | 'amPm' | 'zone';

export interface TimeLayout {
  /** Each role's column, or -1. */
  columns: Record<TimeRole, number>;
  /** The column that gives the time of day, or -1. */
  clock: number;
  clockHasDate: boolean;
  /** Whether its cells carry their zone. */
  isZoned: boolean;
  /** What the header says of that clock's zone. */
  zone?: string;
  /** For a date that goes by another clock: what is known of that one's zone, and its column or -1. */
  otherClock?: { zone?: string; column: number; isAssumed: boolean };
}

/** A column of dates, times or hours. */
interface TimeColumn {
  column: number;
  role: Role;
  rank: number;
  zone?: string;
  hasDate: boolean;
  hasClock: boolean;
  /** Whether its cells carry their zone. */
  isZoned: boolean;
}

const CLOCK_ROLES: readonly Role[] = ['date', 'time', 'hour'];
const DAY_ROLES: readonly Role[] = ['day', 'dayOfYear'];

function zoneColumn({ meanings, keyOf, cellsOf }: Columns): number {
  const named = columnFor(meanings, 'zone');
  if (named >= 0) return cellsOf(named).length > 0 ? named : -1;
  // A `zone` of 19 is UTM's, and an `offset` of -0.5 an instrument's.
  const isZone = (cell: string, key: string) =>
    parseZone(cell) !== undefined && (/^(utc|gmt)$/.test(key) || /[a-z]{2}|:/i.test(cell));
  return meanings.findIndex(
    (_, column) =>
      LOOSE_NAMES.zone.includes(keyOf(column)) &&
      cellsOf(column).length > 0 &&
      mostly(cellsOf(column), (cell) => isZone(cell, keyOf(column))),
  );
}

function sourceAt(
  { meanings, headerOf, cellsOf }: Columns,
  column: number,
  role: Role,
  isUtc: boolean,
): TimeColumn {
  const cells = cellsOf(column);
  // In a column of times, a short number is a clock.
  const dates = cells.flatMap((cell) =>
    role === 'time' && /^\d{1,6}$/.test(cell)
      ? []
      : (readTime(cell, 'dmy') ?? readTime(cell, 'mdy') ?? []),
  );
  const isDated = dates.length > 0 && 2 * dates.length >= cells.length;
  const times = isDated ? dates : cells.flatMap((cell) => readClock(cell) ?? []);
  // A spreadsheet writes a date with a midnight that it does not mean.
  const hasClock =
    role === 'date'
      ? dates.some(({ ms }) => ms % DAY_MS !== 0)
      : cells.length > 0 &&
        !DAY_ROLES.includes(role) &&
        (!isDated || dates.some((one) => one.hasClock));
  return {
    column,
    role,
    rank: meanings[column].rank,
    zone: zoneNamedIn(headerOf(column)) ?? (isUtc ? 'UTC' : undefined),
    hasDate: role === 'time' ? isDated : role !== 'hour',
    hasClock,
    isZoned: times.length > 0 && times.every(({ zone }) => zone && parseZone(zone) !== undefined),
  };
}

/** The first by the first key, then by the next. */
function best(
  sources: readonly TimeColumn[],
  keysOf: (source: TimeColumn) => (number | boolean)[],
) {
  const difference = (a: TimeColumn, b: TimeColumn) =>
    keysOf(a)
      .map((key, at) => Number(key) - Number(keysOf(b)[at]))
      .find(Boolean) ?? 0;
  return sources.toSorted(difference).at(0);
}

const clockOf = ({ zone }: TimeColumn): Zone | undefined => zone && (parseZone(zone) ?? zone);

const isChosen = ({ rank }: TimeColumn) => rank === RANK.chosen;

/** Of several clocks, the one whose zone is surest. `isPlaced` says that a zone is given for local times. */
function chooseClock(clocks: readonly TimeColumn[], isPlaced: boolean): TimeColumn | undefined {
  const doubtOf = (source: TimeColumn) => {
    if (source.isZoned || clockOf(source) === 0) return 0;
    if (source.zone === undefined) return 2;
    return isPlaced || parseZone(source.zone) !== undefined ? 1 : 3;
  };
  return best(clocks, (source) => [
    !isChosen(source),
    source.rank >= RANK.start,
    doubtOf(source),
    source.rank >= RANK.compound,
    CLOCK_ROLES.indexOf(source.role),
    source.rank,
  ]);
}

/** The date that goes with a clock. Beside a clock that has its own, it is for rows that lack that. */
function chooseDay(days: readonly TimeColumn[], clock?: TimeColumn): TimeColumn | undefined {
  if (clock?.role === 'date') return clock;
  return best(
    days.filter(({ role, rank }) => !clock?.hasDate || (role !== 'time' && rank < RANK.compound)),
    (source) => [
      !isChosen(source),
      source.rank >= RANK.start,
      clock !== undefined && clockOf(source) !== clockOf(clock),
      source.zone !== undefined,
      source.rank >= RANK.compound,
      ['date', 'time', ...DAY_ROLES].indexOf(source.role),
      source.rank,
    ],
  );
}

/** `isUtc` says that the format has its times in UTC, and the columns in `taken` are the position's. */
export function timeLayoutOf(
  columns: Columns,
  taken: readonly number[],
  isUtc = false,
  hasAskedZone = false,
): TimeLayout {
  const { meanings } = columns;
  const zone = zoneColumn(columns);
  const sources = [...CLOCK_ROLES, ...DAY_ROLES].flatMap((role) =>
    columnsFor(meanings, role)
      .filter((column) => column !== zone)
      .map((column) => sourceAt(columns, column, role, isUtc)),
  );
  const hasChosenDate = sources.some((source) => source.hasDate && isChosen(source));
  const clocks = sources.filter(
    (source) => source.hasClock && (!hasChosenDate || !source.hasDate || isChosen(source)),
  );
  const clock = chooseClock(clocks, zone >= 0 || hasAskedZone);
  const partOf = partFinder(columns, taken);
  const year = partOf('year');
  const isWhole = ({ role }: TimeColumn) =>
    !DAY_ROLES.includes(role) || (year >= 0 && (role !== 'day' || partOf('month', year) >= 0));
  const day = chooseDay(
    sources.filter((source) => source.hasDate && isWhole(source)),
    clock,
  );
  // Where the clock's cell is empty, another of the same zone stands in.
  const standsIn = (source: TimeColumn) =>
    source !== day &&
    source.rank < RANK.compound &&
    (!clock || (!isChosen(clock) && clockOf(source) === clockOf(clock)));
  const [time, hour] = (['time', 'hour'] as const).map(
    (role) =>
      (clock?.role === role ? clock : sources.find((one) => one.role === role && standsIn(one)))
        ?.column ?? -1,
  );
  const month = partOf('month', day?.role === 'day' ? year : -1, day?.zone);
  const minute = partOf('minute', hour, clock?.zone, month);
  const amPm = columnFor(meanings, 'amPm');
  const isOwnHalf = amPm === (clock?.column ?? NaN) + 1 || (clocks.length === 1 && !isUtc);
  return {
    columns: {
      date: day && !DAY_ROLES.includes(day.role) ? day.column : -1,
      time,
      year: partOf('year', -1, day?.zone),
      month,
      day: partOf('day', -1, day?.zone),
      dayOfYear: partOf('dayOfYear', -1, day?.zone),
      hour,
      minute,
      second: partOf('second', minute, clock?.zone),
      amPm: isOwnHalf ? amPm : -1,
      zone,
    },
    clock: clock?.column ?? -1,
    clockHasDate: clock?.hasDate ?? false,
    isZoned: clock?.isZoned ?? false,
    zone: clock?.zone ?? (clock?.hasDate ? undefined : day?.zone),
    otherClock: clock && day && !clock.hasDate ? otherClockOf(day, clock, clocks) : undefined,
  };
}

/** A date that names no zone goes with the times that name none, or else with the times that follow it. */
function otherClockOf(
  day: TimeColumn,
  clock: TimeColumn,
  clocks: readonly TimeColumn[],
): TimeLayout['otherClock'] {
  if (clockOf(day) === clockOf(clock) || clock.zone === undefined) return undefined;
  const alike = day.hasClock ? day : clocks.find((one) => clockOf(one) === clockOf(day));
  if (alike || day.zone !== undefined)
    return { zone: day.zone, column: alike?.column ?? -1, isAssumed: false };
  const next = best(clocks, ({ column }) => [column < day.column, Math.abs(column - day.column)]);
  return next && clockOf(next) !== clockOf(clock)
    ? { zone: next.zone, column: next.column, isAssumed: true }
    : undefined;
}
