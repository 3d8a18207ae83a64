import { DAY_MS } from '@nearblue/periods';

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
