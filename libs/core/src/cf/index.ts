// What tables and granules share of the Climate and Forecast (CF) conventions, and of common practice.
import { DAY_MS, HOUR_MS } from '../periods';

/** Numbers that stand for no data, whatever a file declares. */
export const USUAL_FILLS = [-999, -999.9, -9999, -99999, -32767, -32768, 9999, 99999, 32767, 65535];

const TIME_UNITS: [name: RegExp, ms: number][] = [
  [/^(nanoseconds?|ns)$/i, 1e-6],
  [/^(microseconds?|us)$/i, 1e-3],
  [/^(milliseconds?|ms)$/i, 1],
  [/^(seconds?|secs?|s)$/i, 1000],
  [/^(minutes?|mins?)$/i, 60_000],
  [/^(hours?|hrs?|h)$/i, HOUR_MS],
  [/^(days?|d)$/i, DAY_MS],
];

/** The parts of units such as `days since 1950-01-01`. */
export function parseTimeUnits(units: string): { unitMs: number; origin: string } | undefined {
  const [, unit = '', origin = ''] = /^(\w+) +since +(.+)$/i.exec(units) ?? [];
  const unitMs = TIME_UNITS.find(([name]) => name.test(unit))?.[1];
  return unitMs === undefined ? undefined : { unitMs, origin };
}
