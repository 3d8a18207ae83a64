// The flags of the jobs that read a spectrometer's orbits.
import { InputError } from '@nearblue/core/errors';
import {
  calendarOf,
  dayOf,
  daysIn,
  extentOf,
  nameRange,
  parsePeriods,
  type Period,
} from '@nearblue/core/periods';
import { EARTHDATA, type RadianceTrainJob } from '@nearblue/jobs';
import { RADIANCE_NAMES } from '@nearblue/products';
import { findInstrument, SPECTROMETER_IDS } from '@nearblue/sensors';
import type { Flags } from '../schemas';

/** Fasnacht et al. 2022 took these of each month. A day of TROPOMI is some 80 GB. */
const PAPERS_DATES = [1, 15];

export function spectrometerOf(text: string | undefined): string {
  const id = text === undefined ? undefined : findInstrument(text).id;
  if (id && SPECTROMETER_IDS.includes(id)) return id;
  throw new InputError(
    `${RADIANCE_NAMES.join(', ')} is made from a spectrometer's radiances${id ? `, and ${id} is none` : ''}. Give --sensor ${SPECTROMETER_IDS.join(', ')}.`,
  );
}

/** All the days that a list of periods names. */
const joined = (text: string): Period => ({
  name: text.replace(/\s/g, ''),
  ranges: text
    .split(',')
    .flatMap(parsePeriods)
    .flatMap(({ ranges }) => ranges)
    .sort((a, b) => a.first - b.first),
});

function lastMonthOf(period: Period): string {
  const { year, month } = calendarOf(extentOf(period).last);
  return nameRange({ first: dayOf(year, month, 1), last: dayOf(year, month + 1, 0) });
}

function datesOf(text: string | undefined, source: string): number[] | undefined {
  if (text === undefined) return source === EARTHDATA ? PAPERS_DATES : undefined;
  if (text.trim().toLowerCase() === 'all') return undefined;
  const dates = text.split(',').map(Number);
  if (dates.every((date) => Number.isInteger(date) && date >= 1 && date <= 31)) return dates;
  throw new InputError(`--days ${text}: give days of the month, such as 1,15, or "all".`);
}

export function trainingDays(
  text: string,
  { holdOut, days }: Flags,
  source: string,
): Pick<RadianceTrainJob, 'period' | 'heldOut' | 'dates'> {
  const period = joined(text);
  const [heldOut, dates] = [joined(holdOut ?? lastMonthOf(period)), datesOf(days, source)];
  const [own, held] = [period, heldOut].map(({ ranges }) =>
    ranges.flatMap(daysIn).filter((day) => dates?.includes(calendarOf(day).date) ?? true),
  );
  const among = dates ? ` among the days ${dates.join(', ')} of a month` : '';
  if (held.length === 0)
    throw new InputError(
      `--hold-out ${heldOut.name} has no day${among}. Lengthen it, or change --days.`,
    );
  const isHeld = new Set(held);
  if (own.every((day) => isHeld.has(day)))
    throw new InputError(
      `With ${heldOut.name} held out, ${period.name} has no day left to train on${among}. Lengthen --period, or give a shorter --hold-out.`,
    );
  return { period, heldOut, dates };
}
