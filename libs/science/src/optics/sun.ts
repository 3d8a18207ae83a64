import { DAY_MS } from '@nearblue/core/periods';

export const RADIANS = Math.PI / 180;

/** 2000-01-01, in days since 1970. */
const J2000 = 10_957;

export interface Sun {
  declinationDeg: number;
  /** Apparent solar time less mean solar time. */
  equationOfTimeMin: number;
  distanceAu: number;
}

/** By the Astronomical Almanac's short formulas (Michalsky 1988), which are good to 0.01 degrees from 1950 to 2050. */
export function sunAt(timeMs: number): Sun {
  const n = timeMs / DAY_MS - J2000 - 0.5;
  const anomaly = (357.528 + 0.9856003 * n) * RADIANS;
  const meanLongitude = 280.46 + 0.9856474 * n;
  const longitude =
    (meanLongitude + 1.915 * Math.sin(anomaly) + 0.02 * Math.sin(2 * anomaly)) * RADIANS;
  const obliquity = (23.439 - 4e-7 * n) * RADIANS;
  const rightAscension = Math.atan2(Math.cos(obliquity) * Math.sin(longitude), Math.cos(longitude));
  const aheadDeg = meanLongitude - rightAscension / RADIANS;
  return {
    declinationDeg: Math.asin(Math.sin(obliquity) * Math.sin(longitude)) / RADIANS,
    equationOfTimeMin: 4 * (aheadDeg - 360 * Math.round(aheadDeg / 360)),
    distanceAu: 1.00014 - 0.01671 * Math.cos(anomaly) - 0.00014 * Math.cos(2 * anomaly),
  };
}

/** At noon UTC of a day since 1970. */
export const solarDeclinationDeg = (day: number) => sunAt((day + 0.5) * DAY_MS).declinationDeg;

/** The instant of a local mean solar time. Longitudes run from -180 to 180, and the date changes there. */
export const instantAt = (day: number, hour: number, lonDeg: number) =>
  (day + hour / 24 - lonDeg / 360) * DAY_MS;

/** The local date of an instant, in days since 1970. */
export const localDay = (timeMs: number, lonDeg: number) =>
  Math.floor(timeMs / DAY_MS + lonDeg / 360);

/** Apparent solar time, from 0 to 24. */
export function solarHour(timeMs: number, lonDeg: number, sun = sunAt(timeMs)): number {
  const days = timeMs / DAY_MS + lonDeg / 360 + sun.equationOfTimeMin / 1440;
  return 24 * (days - Math.floor(days));
}

/** Gives the zenith angle of the sun's centre at an apparent solar time, without refraction. */
export function zenithThroughDay(latDeg: number, declinationDeg: number): (hour: number) => number {
  const [lat, declination] = [latDeg * RADIANS, declinationDeg * RADIANS];
  const [mean, swing] = [
    Math.sin(lat) * Math.sin(declination),
    Math.cos(lat) * Math.cos(declination),
  ];
  return (hour) =>
    Math.acos(Math.max(-1, Math.min(1, mean + swing * Math.cos(15 * (hour - 12) * RADIANS)))) /
    RADIANS;
}

/** Hours with the sun's centre above the horizon: 0 in polar night, and 24 in polar day. */
export function dayLengthHours(latDeg: number, declinationDeg: number): number {
  const cosine = -Math.tan(latDeg * RADIANS) * Math.tan(declinationDeg * RADIANS);
  return (24 * Math.acos(Math.max(-1, Math.min(1, cosine)))) / Math.PI;
}

/** Gives the mean over some days of the sun's zenith angle at local noon. In polar night it is above 90. */
export function meanNoonZenith(days: readonly number[]): (latDeg: number) => number {
  const declinations = days.map(solarDeclinationDeg);
  return (latDeg) => declinations.reduce((sum, at) => sum + Math.abs(latDeg - at), 0) / days.length;
}
