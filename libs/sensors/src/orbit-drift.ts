// The local time of the daytime equator crossing, for the orbits that drift.
import { DAY_MS } from '@nearblue/core/periods';

const ORBIT_RAISED_ON_DAY = 3843;

/** Noon until 2003, then F. Patt's fits to the orbit's drift, as NASA's OCSSW applies them. */
export function seawifsCrossingHour(timeMs: number): number {
  if (timeMs < Date.UTC(2003, 0)) return 12;
  const day = Math.floor((timeMs - Date.UTC(2000, 0)) / DAY_MS);
  const driftDeg =
    day < ORBIT_RAISED_ON_DAY
      ? ((7.7517951e-10 * day - 2.1692192e-6) * day + 0.0070669241) * day - 4.1300585
      : 128.86093 - 0.024285181 * day;
  return 12 + driftDeg / 15;
}

const AQUA_DRIFTS_FROM_MS = Date.UTC(2022, 0);
const TERRA_DRIFTS_FROM_MS = Date.UTC(2021, 0);
const [SUNRISE_HOUR, SUNSET_HOUR] = [6, 18];

/**
 * 13.6 h until 2022, then the cubic of OCSSW's `get_dataday`. That grows without bound, so it is
 * held from 2028, when it reaches sunset and the pass would have no daylight.
 */
export function aquaCrossingHour(timeMs: number): number {
  const days = (timeMs - AQUA_DRIFTS_FROM_MS) / DAY_MS;
  if (days < 0) return 13.6;
  const driftDeg = ((1.7030083e-9 * days + 6.5004829e-6) * days + 0.0023256436) * days + 24.060654;
  return Math.min(SUNSET_HOUR, 12 + driftDeg / 15);
}

/** 10.5 h until 2021, and then as for Aqua, towards sunrise. */
export function terraCrossingHour(timeMs: number): number {
  const days = (timeMs - TERRA_DRIFTS_FROM_MS) / DAY_MS;
  if (days < 0) return 10.5;
  const driftDeg =
    ((-6.5318574e-10 * days - 3.4051901e-6) * days - 0.0031894909) * days - 22.49659432;
  return Math.max(SUNRISE_HOUR, 12 + driftDeg / 15);
}
