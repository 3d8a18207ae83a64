// A day's dose from the irradiance that a station measured through it.
import { DAY_MS, HOUR_MS, type Day } from '@nearblue/core/periods';
import { daylightOf } from './daylight';

const MAX_GAP = { share: 1 / 8, ms: 2 * HOUR_MS };

export const DOSE_RULE =
  'no gap from sunrise to sunset over an eighth of the daylight, or over 2 hours';

/**
 * In J m-2 from W m-2, by trapezoids, with no irradiance at sunrise and sunset. Under the midnight sun the
 * first and last values are held to the day's ends. NaN for a day that fails `DOSE_RULE`.
 */
export function dailyDose(
  instants: readonly { timeMs: number; value: number }[],
  { day, lat, lon }: { day: Day; lat: number; lon: number },
): number {
  const { riseMs, setMs } = daylightOf(day, lat, lon);
  const lit = instants
    .filter(({ timeMs }) => timeMs > riseMs && timeMs < setMs)
    .sort((a, b) => a.timeMs - b.timeMs);
  if (lit.length === 0) return NaN;
  const sets = setMs - riseMs < DAY_MS - 1;
  const points = [
    { timeMs: riseMs, value: sets ? 0 : lit[0].value },
    ...lit,
    { timeMs: setMs, value: sets ? 0 : lit[lit.length - 1].value },
  ];
  const maxGapMs = Math.min(MAX_GAP.ms, MAX_GAP.share * (setMs - riseMs));
  let dose = 0;
  for (let i = 1; i < points.length; i++) {
    const gapMs = points[i].timeMs - points[i - 1].timeMs;
    if (gapMs > maxGapMs) return NaN;
    dose += ((points[i].value + points[i - 1].value) / 2) * (gapMs / 1000);
  }
  return dose;
}
