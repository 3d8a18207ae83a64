export const RADIANS = Math.PI / 180;

/** 2000-01-01, in days since 1970. */
const J2000 = 10_957;

/** At noon UTC of a day since 1970, by the Astronomical Almanac's short formulas, which are good to 0.01 degrees. */
export function solarDeclinationDeg(day: number): number {
  const n = day - J2000;
  const anomaly = (357.528 + 0.9856003 * n) * RADIANS;
  const longitude =
    280.46 + 0.9856474 * n + 1.915 * Math.sin(anomaly) + 0.02 * Math.sin(2 * anomaly);
  const obliquity = 23.439 - 4e-7 * n;
  return Math.asin(Math.sin(obliquity * RADIANS) * Math.sin(longitude * RADIANS)) / RADIANS;
}

/** Gives the mean over some days of the sun's zenith angle at local noon. In polar night it is above 90. */
export function meanNoonZenith(days: readonly number[]): (latDeg: number) => number {
  const declinations = days.map(solarDeclinationDeg);
  return (latDeg) => declinations.reduce((sum, at) => sum + Math.abs(latDeg - at), 0) / days.length;
}
