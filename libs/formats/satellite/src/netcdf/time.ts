// Times as the CF conventions write them.
import { parseTimeUnits } from '@nearblue/core/cf';
import { BadFileError } from '@nearblue/core/errors';
import { checkedDay, DAY_MS } from '@nearblue/core/periods';
import { readValues } from './packing';
import { textOf, type NetcdfVariable } from './types';

const TIME =
  /^(\d{4})-(\d\d?)-(\d\d?)(?:[T ]+(\d\d?)(?::(\d\d?)(?::([\d.]+))?)?)? *(?:Z|UTC|([+-])(\d\d?):?(\d\d)?)?$/;

/** A time as ISO 8601 or CF writes it. Without a zone it is UTC. */
export function parseTime(text = ''): number | undefined {
  const match = TIME.exec(text.trim());
  if (!match) return undefined;
  const [, year, month, date, hour = '0', minute = '0', second = '0'] = match;
  const [sign = '+', zoneHours = '0', zoneMinutes = '0'] = match.slice(7);
  const day = checkedDay(Number(year), Number(month), Number(date));
  if (day === undefined) return undefined;
  const zone = Number(`${sign}1`) * (60 * Number(zoneHours) + Number(zoneMinutes));
  const minutes = 60 * Number(hour) + Number(minute) - zone;
  return day * DAY_MS + 60_000 * minutes + 1000 * Number(second);
}

export const unreadableTime = (cause: string) =>
  new BadFileError(
    `its time axis ${cause}. Use the file as it was published, or write its times in days since 1970-01-01.`,
  );

/** The instants of a time coordinate, or of its bounds, to the second. */
export function readTimes(axis: NetcdfVariable, bounds?: NetcdfVariable): number[] {
  const units = (bounds && textOf(bounds, 'units')) ?? textOf(axis, 'units') ?? '';
  const { unitMs, origin } = parseTimeUnits(units) ?? {};
  const originMs = parseTime(origin);
  if (unitMs === undefined || originMs === undefined)
    throw unreadableTime(`has the unknown units "${units.slice(0, 60)}"`);
  const calendar = textOf(axis, 'calendar') ?? 'standard';
  // NASA's subsetters call the ordinary calendar Julian, which agrees with it from 1901 to 2099.
  if (!/standard|gregorian|julian/i.test(calendar))
    throw unreadableTime(`is in the calendar "${calendar.slice(0, 40)}"`);
  const times = Array.from(readValues(bounds ?? axis), (value) => originMs + value * unitMs);
  if (!times.every((time) => time > Date.UTC(1901, 0) && time < Date.UTC(2100, 0)))
    throw unreadableTime('has a value that is missing, or outside the years 1901 to 2099');
  return times.map((time) => 1000 * Math.round(time / 1000));
}
