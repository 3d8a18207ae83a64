import { calendarOf, dayOf, type Day } from '@nearblue/core/periods';
import { seededRandom } from '@nearblue/science/synthesis';
import { noise, sample, tabulate } from './fields';

const ORBITS_PER_DAY = 14.2;
const GREATEST_SUN_ZENITH_DEG = 70;

export const dayOfYear = (day: Day) => day - dayOf(calendarOf(day).year, 1, 0);

export const declinationDeg = (day: Day) =>
  -23.44 * Math.cos((2 * Math.PI * (dayOfYear(day) + 10)) / 365.25);

/** Whether the sensor sees the sea at a place on a day: sun high enough, no glint, no cloud. */
export function simulatedSky(day: Day): (lat: number, lon: number) => boolean {
  const declination = declinationDeg(day);
  const pattern = noise(seededRandom(11).normal, 15, 5);
  // The same clouds every day, carried east by the wind and swaying north and south.
  const clouds = tabulate(
    360,
    (lat, lon) =>
      pattern(lat + 6 * Math.sin(day), lon - ((23 * day) % 360)) + 0.4 * (Math.abs(lat) / 60) ** 2,
  );
  return (lat, lon) => {
    const fromSun = Math.abs(lat - declination);
    if (fromSun > GREATEST_SUN_ZENITH_DEG) return false;
    const acrossTrack = (((lon + 360 + 0.2 * lat) / 360) * ORBITS_PER_DAY + day * 0.37) % 1;
    return acrossTrack > 0.16 * (1 - (fromSun / 35) ** 2) && sample(clouds, lat, lon) < 0.2;
  };
}
