import { BadFileError } from '@nearblue/errors';
import { readValues, textOf, type NetcdfFile } from '@nearblue/netcdf';
import { DAY_MS, HOUR_MS } from '@nearblue/periods';
import { checkedDay } from './names';
import { isPlaceholder } from './variables';

const UNIT_MS: Partial<Record<string, number>> = {
  second: 1000,
  minute: 60_000,
  hour: HOUR_MS,
  day: DAY_MS,
};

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

const unreadable = (cause: string) =>
  new BadFileError(`its time axis ${cause}. Use the file as it was published.`);

/** The instants of a CF time axis with so many steps, if the file has one. */
export function readTimeAxis(file: NetcdfFile, steps: number): number[] | undefined {
  const axis = file.variable('time') ?? file.variable('Time');
  if (!axis || isPlaceholder(axis) || axis.shape.length > 1) return undefined;
  if ((axis.shape.at(0) ?? 1) !== steps) throw unreadable('does not have one value for each map');
  const units = textOf(axis, 'units') ?? '';
  const [, unit = '', origin] = /^(\w+?)s? +since +(.*)$/i.exec(units) ?? [];
  const [unitMs, originMs] = [UNIT_MS[unit.toLowerCase()], parseTime(origin)];
  if (unitMs === undefined || originMs === undefined)
    throw unreadable(`has the unknown units "${units.slice(0, 60)}"`);
  const calendar = textOf(axis, 'calendar') ?? 'standard';
  // NASA's subsetters call the ordinary calendar Julian, which agrees with it from 1901 to 2099.
  if (!/standard|gregorian|julian/i.test(calendar))
    throw unreadable(`is in the calendar "${calendar.slice(0, 40)}"`);
  const times = Array.from(readValues(axis), (value) => originMs + value * unitMs);
  if (!times.every((time) => time > Date.UTC(1901, 0) && time < Date.UTC(2100, 0)))
    throw unreadable('has a value that is missing, or outside the years 1901 to 2099');
  return times.map((time) => 1000 * Math.round(time / 1000));
}
