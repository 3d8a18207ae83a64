// A made-up atmosphere with the large features of the real one. It shows the pipeline and nothing more.
import type { Day } from '@nearblue/core/periods';
import { seededRandom } from '@nearblue/science/synthesis';
import type { AncillaryField } from './atmosphere-layout';
import { bell, noise, sample, tabulate } from './fields';
import { dayOfYear, declinationDeg } from './sky';

/** A feature's latitude and longitude, its half-height and half-width in degrees, and its strength. */
type Feature = readonly [number, number, number, number, number];

/** Dust from the Sahara and Arabia, smoke from Africa and the Amazon, and haze over Asia. */
const PLUMES: Feature[] = [
  [15, -12, 9, 32, 0.5],
  [18, 58, 9, 16, 0.3],
  [-8, 8, 9, 20, 0.35],
  [-10, -58, 8, 12, 0.2],
  [22, 85, 8, 12, 0.4],
  [33, 122, 9, 22, 0.45],
];
/** The stratocumulus decks off Peru, Namibia and California, in g m-2. */
const DECKS: Feature[] = [
  [-17, -84, 10, 15, 75],
  [-16, 3, 9, 12, 65],
  [26, -128, 8, 14, 55],
];
/** The South Pacific convergence zone. */
const CONVERGENCE: Feature[] = [[-12, 170, 9, 35, 55]];
/** The warm pool, the cold tongue, upwelling off Peru and Namibia, and the North Atlantic Drift. */
const CURRENTS: Feature[] = [
  [0, 150, 15, 50, 1.8],
  [-1, -105, 5, 35, -4],
  [-17, -78, 14, 12, -5],
  [-22, 10, 11, 9, -4.5],
  [58, -12, 13, 28, 5],
];

function sumOf(features: readonly Feature[], lat: number, lon: number): number {
  let sum = 0;
  for (const [north, east, height, width, strength] of features) {
    if (Math.abs(lat - north) < 3 * height)
      sum += strength * bell(lat - north, height) * bell(((lon - east + 540) % 360) - 180, width);
  }
  return sum;
}

const radians = (degrees: number) => (degrees * Math.PI) / 180;

/** 1 on a day of the year, and -1 half a year later. */
const season = (day: Day, peak: number) =>
  Math.cos((2 * Math.PI * (dayOfYear(day) - peak)) / 365.25);

/** Eddies that the wind carries east. They fade towards the poles, where meridians meet. */
function weather(seed: number, day: Day, largestDeg: number, octaves: number): AncillaryField {
  const pattern = noise(seededRandom(seed).normal, largestDeg, octaves);
  return (lat, lon, hour) =>
    pattern(lat, lon - ((17 * (day + hour / 24)) % 360)) * Math.min(1, (90 - Math.abs(lat)) / 15);
}

/** The fields on a day. `unrest` is 1 for that day's weather, and less for a mean over many. */
export function simulatedAncillary(day: Day, unrest: number) {
  const waves = weather(21, day, 22, 2);
  const haze = weather(22, day, 15, 3);
  const clouds = weather(23, day, 10, 4);
  const [northernSpring, southernSpring] = [season(day, 85), season(day, 285)];
  const hole = 215 * bell(dayOfYear(day) - 278, 48);
  const rainBeltLat = 6 + declinationDeg(day) / 8;
  const warmestLat = 4 * season(day, 235);

  const ozone: AncillaryField = (lat, lon, hour) => {
    const north = (85 + 50 * northernSpring) * bell(Math.min(0, lat - 68), 30);
    const south = (70 + 35 * southernSpring) * bell(Math.max(0, lat + 55), 22);
    // The vortex leans towards the Atlantic.
    const fromVortex = (90 + lat) * (1 - 0.25 * Math.cos(radians(lon + 30)));
    const eddies = unrest * (3 + 16 * bell(Math.abs(lat) - 55, 22)) * waves(lat, lon, hour);
    return 258 + north + south - hole * Math.exp(-((fromVortex / 24) ** 4)) + eddies;
  };
  const aot: AncillaryField = (lat, lon, hour) =>
    (0.07 + 0.05 * bell(lat + 50, 12) + 0.04 * bell(lat - 35, 25) + sumOf(PLUMES, lat, lon)) *
    Math.exp(0.3 * unrest * haze(lat, lon, hour));
  /** At a local hour. The decks thin as the day goes on, and tropical cloud builds. */
  const lwp: AncillaryField = (lat, lon, hour) => {
    const later = (hour - 12) / 1.5;
    const rainBelt = bell(lat - rainBeltLat - 2 * Math.sin(radians(2 * lon)), 5);
    const convection = 85 * rainBelt + sumOf(CONVERGENCE, lat, lon);
    const usual =
      24 +
      115 * bell(Math.abs(lat) - 56, 15) +
      convection * (1 + 0.15 * later) +
      sumOf(DECKS, lat, lon) * (1 - 0.25 * later);
    return usual * Math.max(0, 1 + 0.45 * unrest * clouds(lat, lon, hour)) ** 1.7;
  };
  const sea = tabulate(180, (lat, lon) => {
    const zonal = 30 * Math.cos(radians(Math.min(90, 1.32 * Math.abs(lat - warmestLat)))) ** 1.5;
    return Math.max(-1.8, zonal - 1.8 + sumOf(CURRENTS, lat, lon));
  });
  const sst: AncillaryField = (lat, lon) => sample(sea, lat, lon);
  return { ozone, aot, lwp, sst };
}
