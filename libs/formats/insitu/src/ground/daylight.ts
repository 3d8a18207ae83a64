// The sun over a station.
import {
  dayLengthHours,
  instantAt,
  solarHour,
  sunAt,
  zenithThroughDay,
} from '@nearblue/science/optics';
import { HOUR_MS, type Day } from '@nearblue/core/periods';

/** At an instant, or where that is NaN, at the local day's noon. */
export function sunZenithOf(timeMs: number, day: Day, lat: number, lon: number): number {
  const timed = !Number.isNaN(timeMs);
  const sun = sunAt(timed ? timeMs : instantAt(day, 12, lon));
  return zenithThroughDay(lat, sun.declinationDeg)(timed ? solarHour(timeMs, lon, sun) : 12);
}

export function daylightOf(day: Day, lat: number, lon: number): { riseMs: number; setMs: number } {
  const { declinationDeg, equationOfTimeMin } = sunAt(instantAt(day, 12, lon));
  const noonMs = instantAt(day, 12 - equationOfTimeMin / 60, lon);
  const halfMs = (dayLengthHours(lat, declinationDeg) * HOUR_MS) / 2;
  return { riseMs: noonMs - halfMs, setMs: noonMs + halfMs };
}
