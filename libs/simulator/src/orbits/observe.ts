// What a spectrometer measures along one simulated orbit.
import { landMask } from '@nearblue/reports/maps';
import { interpolateOnto, RADIANS } from '@nearblue/science/optics';
import { intervalsOf } from '@nearblue/science/radiation';
import { seededRandom, type Random } from '@nearblue/science/synthesis';
import { NODES_NM, reflectanceAt } from './light';
import { dayOfOrbit, swathOf, timeAlong, type Sight } from './track';
import { seaOn, weatherOn, type Weather } from './world';

export interface Size {
  lines: number;
  pixels: number;
}

export interface Observed extends Size {
  timeMs: number[];
  /** Line by line. */
  seen: (Sight & { corners: Sight[]; weather: Weather; land: boolean; reflectance?: number[] })[];
}

const MASK_ROWS = 720;
const ALBEDOS = { land: 0.07, ice: 0.7 };
const LOWEST_SUN_DEG = 86;
/** The water's tables start at 350 nm, and below that it keeps its reflectance. */
const WATER_NM = NODES_NM.filter((nm) => nm >= 350);
/** Standard deviations of a channel's signal and of a row's gain. A channel stands for about four real ones. */
const [NOISE, STRIPES] = [0.001, 0.005];
const DOBSON_PER_CM2 = 2.6867e16;

const BINS = intervalsOf(300, 520, 0.5);
const BINS_NM = BINS.map(({ meanNm }) => meanNm);
/** Through a slit of about 2 nm. In W m-2 nm-1, and the optical depth of one Dobson unit. */
const [SUN, OZONE] = [
  BINS.map(({ solarWm2 }) => 2 * solarWm2),
  BINS.map(({ ozoneCm2 }) => ozoneCm2[1] * DOBSON_PER_CM2),
].map((values) =>
  values.map((_, i) => {
    const near = values.slice(Math.max(0, i - 2), i + 3);
    return near.reduce((sum, value) => sum + value) / near.length;
  }),
);

export const sunlightAt = (channelsNm: ArrayLike<number>) =>
  interpolateOnto(BINS_NM, SUN, channelsNm);

let latest:
  | { day: number; sea: ReturnType<typeof seaOn>; weatherAt: ReturnType<typeof weatherOn> }
  | undefined;

export async function observe(orbit: number, { lines, pixels }: Size): Promise<Observed> {
  const day = dayOfOrbit(orbit);
  if (latest?.day !== day) latest = { day, sea: seaOn(day, WATER_NM), weatherAt: weatherOn(day) };
  const [{ weatherAt }, seaAt, mask, sightAt] = [
    latest,
    await latest.sea,
    await landMask(MASK_ROWS),
    swathOf(orbit),
  ];
  const edges = Array.from({ length: (lines + 1) * (pixels + 1) }, (_, i) =>
    sightAt(Math.floor(i / (pixels + 1)) / lines, (i % (pixels + 1)) / pixels),
  );
  const seen = Array.from({ length: lines * pixels }, (_, i) => {
    const line = Math.floor(i / pixels);
    const sight = sightAt((line + 0.5) / lines, ((i % pixels) + 0.5) / pixels);
    const [row, column] = [90 - sight.lat, sight.lon + 180].map((deg) =>
      Math.floor((deg * MASK_ROWS) / 180),
    );
    const [weather, land] = [
      weatherAt(sight.lat, sight.lon),
      mask[row * 2 * MASK_ROWS + column] === 1,
    ];
    const corners = [0, 1, pixels + 2, pixels + 1].map((step) => edges[i + line + step]);
    const pixel = { ...sight, corners, weather, land };
    if (sight.sunZenithDeg > LOWEST_SUN_DEG) return pixel;
    const Rrs = land || weather.ice ? undefined : seaAt(sight.lat, sight.lon);
    const albedos = NODES_NM.map((_, node) =>
      Rrs
        ? Math.PI * Rrs[Math.max(0, node + Rrs.length - NODES_NM.length)]
        : ALBEDOS[land ? 'land' : 'ice'],
    );
    return { ...pixel, reflectance: reflectanceAt(sight, weather, albedos, Rrs !== undefined) };
  });
  const timeMs = Array.from({ length: lines }, (_, line) => timeAlong(orbit, (line + 0.5) / lines));
  return { lines, pixels, timeMs, seen };
}

/** Each pixel's sun-normalised radiance in its row's channels, with ozone, that row's stripe, and noise. NaN at night. */
export function measure(
  { seen, pixels }: Observed,
  rowsNm: readonly Float64Array[],
  { uniform }: Random,
): Float32Array {
  const channels = rowsNm[0].length;
  // The stripes belong to the instrument, and so are the same on every orbit.
  const { normal } = seededRandom(Math.round(rowsNm[0][0]));
  const rows = rowsNm.map((channelsNm) => {
    const [gain, slope] = [STRIPES * normal(), STRIPES * normal()];
    return {
      gains: channelsNm.map((_, c) => 1 + gain + slope * (c / channels - 0.5)),
      ozone: interpolateOnto(BINS_NM, OZONE, channelsNm),
    };
  });
  const [ratios, spectrum] = [
    new Float32Array(seen.length * channels).fill(NaN),
    new Float64Array(channels),
  ];
  seen.forEach(({ reflectance, sunZenithDeg, viewZenithDeg, weather }, i) => {
    if (!reflectance) return;
    const [{ gains, ozone }, mu0] = [rows[i % pixels], Math.cos(sunZenithDeg * RADIANS)];
    const slantDu = weather.ozoneDu * (1 / mu0 + 1 / Math.cos(viewZenithDeg * RADIANS));
    interpolateOnto(NODES_NM, reflectance, rowsNm[i % pixels], spectrum);
    for (let c = 0; c < channels; c++) {
      const noise = 1 + NOISE * Math.sqrt(12) * (uniform() - 0.5);
      ratios[i * channels + c] =
        (spectrum[c] * Math.exp(-ozone[c] * slantDu) * gains[c] * noise * mu0) / Math.PI;
    }
  });
  return ratios;
}

/** What a cloud product would say: the cover, times a two-stream cloud's albedo over 0.8. */
export function effectiveCloud({ cover, lwpGm2 }: Weather): number {
  const depth = 0.15 * lwpGm2;
  return (cover * depth) / (depth + 7.7) / 0.8;
}

/** Dust of optical depth 1 is given an index of 3. */
export const aerosolIndexOf = ({ aot550, dust }: Weather) => 3 * aot550 * dust - 0.2;
