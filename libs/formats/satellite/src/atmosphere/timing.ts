import { BadFileError } from '@nearblue/core/errors';
import { numbersOf, parseTime, textOf, type Attributes } from '../netcdf';
import { checkedDay, DAY_MS, monthOf, type Day } from '@nearblue/core/periods';
import type { Timing } from './header';
import { ownNames } from './metadata';
import { parseAtmosphereName, type AtmosphereName } from './names';
import type { AtmosphereProduct } from './products';

/** A local day lasts 48 hours of UTC, and so a local month lasts a day more than its own. */
const LONGEST_DAYS = { day: 3, month: 34 };

const COVERAGES = [
  ['time_coverage_start', 'time_coverage_end'],
  ['start_time', 'end_time'],
  ['RangeBeginningDate', 'RangeEndingDate'],
];

function coverageOf(metadata: Attributes): { startMs: number; endMs: number } | undefined {
  for (const names of COVERAGES) {
    const [startMs, endMs] = names.map((name) => parseTime(textOf(metadata, name)));
    if (startMs !== undefined && endMs !== undefined) return { startMs, endMs };
  }
  return undefined;
}

/** How long a file says that it lasts. */
export function coveredDays(metadata: Attributes): number | undefined {
  const coverage = coverageOf(metadata);
  return coverage && (coverage.endMs - coverage.startMs) / DAY_MS;
}

/** A day that the file's attributes give: the middle one, since local days spill over either end. */
function statedDay(metadata: Attributes): Day | undefined {
  const [year, month, date] = [
    ['GranuleYear', 'Year'],
    ['GranuleMonth', 'Month'],
    ['GranuleDay', 'Day'],
  ].map((names) => names.flatMap((name) => numbersOf(metadata, name)).at(0) ?? NaN);
  const coverage = coverageOf(metadata);
  return (
    checkedDay(year, month, date) ??
    (coverage && Math.floor((coverage.startMs + coverage.endMs) / 2 / DAY_MS))
  );
}

const undated = (what: string) =>
  new BadFileError(
    `it does not say which ${what} it is for. Give it back its published name, or download it with its time axis.`,
  );

function statedInstant(metadata: Attributes, named?: AtmosphereName): number {
  const [startMs, endMs] = COVERAGES[0].map((name) => parseTime(textOf(metadata, name)));
  const timeMs = startMs === undefined ? named?.timeMs : (startMs + (endMs ?? startMs)) / 2;
  if (timeMs === undefined) throw undated('time');
  return timeMs;
}

export interface TimeEvidence {
  metadata: Attributes;
  name: string;
  steps: number;
  axisMs?: number[];
}

/** The time axis is believed first, because a subset keeps the attributes of the whole. */
export function timingOf(
  { span, pass }: AtmosphereProduct,
  { metadata, name, steps, axisMs }: TimeEvidence,
): Timing {
  const named = [...ownNames(metadata), name].map(parseAtmosphereName).find(Boolean);
  if (span === 'instants') {
    if (!axisMs && steps > 1) throw undated('times');
    return { kind: span, timesMs: axisMs ?? [statedInstant(metadata, named)] };
  }
  if (steps > 1)
    throw new BadFileError(`it holds ${steps} time steps. Use one file for each ${span}.`);
  const length = coveredDays(metadata) ?? 0;
  if (length > LONGEST_DAYS[span]) {
    throw new BadFileError(
      `it covers ${Math.round(length)} days, not one ${span}. Use the daily or the monthly files.`,
    );
  }
  const day = axisMs ? Math.floor(axisMs[0] / DAY_MS) : (statedDay(metadata) ?? named?.days.first);
  if (day === undefined) throw undated(span);
  const days = span === 'month' ? monthOf(day) : { first: day, last: day };
  return { kind: span, days, ...(pass && { pass }) };
}
