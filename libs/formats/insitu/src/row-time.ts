// A row's time in UTC, from whichever columns give it.
import { DAY_MS, HOUR_MS } from '@nearblue/core/periods';
import type { Layout } from './layout';
import type { RawTable } from './raw';
import { cellReader } from './seabass';
import type { Survey } from './survey';
import type { Instant } from './times';
import { UNKNOWN, writtenReader } from './written-time';
import { formatZone, parseZone, parseZoneOrHours, toUtc, type Zone } from './zones';

type Cells = readonly string[];

export interface RowTime extends Instant {
  note?: string;
}

/** What a row's note says of a local time that nothing places. */
const NO_ZONE = 'is in an unknown time zone';

/**
 * Reads rows' times: NaN where a row has none, nothing where it has one that cannot be read, and the
 * cause where it has one that cannot be put in UTC.
 */
export function timeReader(
  table: RawTable,
  layout: Layout,
  survey: Survey,
  read: (text: string) => number | undefined,
): (cells: Cells, lon?: number) => RowTime | string | undefined {
  const { columns, zone: named, otherClock } = layout.time;
  const { timeIn, otherIn } = writtenReader(table, layout, survey, read);
  const inMinutes = /min/i.test(`${layout.names[columns.zone]} ${layout.unitsOf(columns.zone)}`);
  const zoneIn = (cell: string) =>
    parseZoneOrHours(inMinutes && cell ? String(Number(cell) / 60) : cell);
  /** The zones that a row gives for a clock with this header. None, if it is local to nowhere. */
  const zonesFor = (cells: Cells, header: string | undefined): Zone[] => {
    const stated = header === undefined ? undefined : parseZone(header);
    if (stated === 0) return [0];
    const given = [zoneIn(cells[columns.zone] ?? ''), stated].filter((one) => one !== undefined);
    if (given.length > 0) return given;
    if (layout.askedZone !== undefined) return [layout.askedZone];
    return header === undefined && columns.zone < 0 ? [0] : [];
  };
  /** The whole days from a row's date, as another clock counts it, to its date in UTC. */
  const daysAhead = (cells: Cells, written: number, utc: number, lon: number) => {
    const dayMs = Math.floor(written / DAY_MS) * DAY_MS;
    const ofDay = otherIn(cells);
    const local = dayMs + (Number.isNaN(ofDay) ? DAY_MS / 2 : ofDay);
    const zone = zonesFor(cells, otherClock?.zone ?? 'local').at(0);
    const bySun = local - (lon / 15) * HOUR_MS;
    const [near = NaN] = [
      zone === undefined ? NaN : toUtc(local, zone),
      bySun,
      // Most zones lie from 11 hours behind UTC to 13 ahead.
      dayMs + ofDay - HOUR_MS,
    ].filter(Number.isFinite);
    return Math.ceil((near - utc) / DAY_MS - 0.5);
  };
  const isUtc =
    columns.zone < 0 && !otherClock && (named === undefined ? !layout.askedZone : named === 'UTC');
  return (cells, lon = NaN) => {
    const time = timeIn(cells);
    if (!time?.hasClock || Number.isNaN(time.ms) || (isUtc && (time.zone ?? 'Z') === 'Z'))
      return time;
    const own = time.zone === undefined ? undefined : parseZone(time.zone);
    const zones = own === undefined ? zonesFor(cells, time.zone ?? named) : [own];
    if (zones.length === 0) return survey.lacksZone ? UNKNOWN : NO_ZONE;
    const instants = new Set(zones.map((zone) => toUtc(time.ms, zone)).filter(Number.isFinite));
    if (instants.size === 0)
      return `is a time that the clocks of ${formatZone(zones[0])} skip or repeat`;
    if (instants.size > 1) return 'gives two time zones';
    const [ms] = instants;
    const days = otherClock ? daysAhead(cells, time.ms, ms, lon) : 0;
    if (Number.isNaN(days)) return NO_ZONE;
    const note =
      days !== 0 && otherClock?.isAssumed
        ? `the date is taken as that of ${layout.names[otherClock.column]}`
        : undefined;
    return { ms: ms + days * DAY_MS, hasClock: true, note };
  };
}

/** Why no time can be put in UTC, if that is for want of a zone. */
export function zoneFault(table: RawTable, layout: Layout, survey: Survey): string | undefined {
  const timeOf = timeReader(table, layout, survey, cellReader(table));
  const times = survey.sample.flatMap(({ cells, problem }) =>
    problem ? [] : (timeOf(cells, 0) ?? []),
  );
  if (
    !times.includes(NO_ZONE) ||
    times.some((time) => typeof time === 'object' && time.hasClock && time.ms > 0)
  )
    return undefined;
  const { clock, columns, zone } = layout.time;
  const row = survey.sample.find(({ cells }) => timeOf(cells, 0) === NO_ZONE)?.cells ?? [];
  const said = row[columns.zone] || (zone ?? row[clock]);
  return `the time zone of ${table.names[clock] ?? 'its times'} is unknown: "${said}" does not name one zone. Add --time-zone with an offset or a name, such as UTC-4 or America/New_York.`;
}
