import {
  calendarOf,
  checkedDay,
  DAY_MS,
  dayOf,
  HOUR_MS,
  monthOf,
  type Day,
  type DayRange,
} from '@nearblue/core/periods';
import { PRODUCTS } from './products';

/** What a published name claims. The file's contents have the last word. */
export interface AtmosphereName {
  days: DayRange;
  /** The instant of a file that holds only one. */
  timeMs?: number;
  /** Where CMR lists it. */
  collection?: { shortName: string; version: string };
}

function dayIn({ year, month, date, yday }: Partial<Record<string, string>>): Day | undefined {
  if (!yday) return checkedDay(Number(year), Number(month), Number(date ?? 1));
  const day = dayOf(Number(year), 1, Number(yday));
  return calendarOf(day).year === Number(year) ? day : undefined;
}

export function parseAtmosphereName(name: string): AtmosphereName | undefined {
  for (const { id, version, span, fileNames } of PRODUCTS) {
    const fields: Partial<Record<string, string>> | undefined = fileNames
      .map((form) => form.exec(name)?.groups)
      .find(Boolean);
    const day = fields && dayIn(fields);
    if (!fields || day === undefined) continue;
    return {
      days: span === 'month' ? monthOf(day) : { first: day, last: day },
      timeMs: fields.hour ? day * DAY_MS + Number(fields.hour) * HOUR_MS : undefined,
      collection: version ? { shortName: id, version: fields.version ?? version } : undefined,
    };
  }
  return undefined;
}

/** The days that a published name gives: UTC ones for MERRA-2, and local ones for a satellite. */
export const datesInName = (name: string): DayRange | undefined => parseAtmosphereName(name)?.days;
