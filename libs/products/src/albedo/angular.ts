// How reflectance depends on the sun and the view: the G of Lee et al. 2011, Appl. Opt. 50, 3155.
import { interpolateIn, type Grid } from './interpolate';

/** G0w, G1w, G0p and G1p; or their integrals over the hemisphere. */
export type G = readonly number[];

/** Each gives nothing for angles that it does not cover. All are in degrees. */
export interface Angular {
  seenFrom(sun: number, view: number, azimuth: number): G | undefined;
  hemisphere(sun: number): G | undefined;
}

/** Eq. 6 of Yu et al. 2022. It is linear in G, so with G's integrals it gives their eq. 5, the albedo. */
export function reflectanceLee2011(g: G, a: number, bbw: number, bbp: number): number {
  const perTotal = 1 / (a + bbw + bbp);
  const water = bbw * perTotal;
  const particles = bbp * perTotal;
  return (g[0] + g[1] * water) * water + (g[2] + g[3] * particles) * particles;
}

export const LOWEST_SUN_DEG = 88;

/** From the table of Yu et al. 2022. For each sun: the integrals by their quadrature, then G at nadir. */
const YU2022: Grid = {
  axes: [[0, 15, 30, 45, 60, 75, 80, LOWEST_SUN_DEG]],
  width: 8,
  values: [
    [
      0.15070636, 0.34653035, 0.14814098, 0.33425727, 0.05703582, 0.06903192, 0.04320829,
      0.11338117,
    ],
    [
      0.14772763, 0.37143676, 0.15451634, 0.33265392, 0.05489909, 0.08267851, 0.04359633,
      0.11431389,
    ],
    [
      0.14458632, 0.39734173, 0.16192289, 0.32937543, 0.05285899, 0.09503449, 0.04432088,
      0.11454863,
    ],
    [0.13530468, 0.46086901, 0.18205463, 0.31510741, 0.0483728, 0.11798791, 0.04712508, 0.11208643],
    [
      0.12937823, 0.48130356, 0.19191997, 0.29846719, 0.04595671, 0.12332808, 0.04848588,
      0.10751568,
    ],
    [0.12332768, 0.48114732, 0.19584062, 0.27764898, 0.04390768, 0.12195874, 0.0486782, 0.1011057],
    [
      0.12180783, 0.47580532, 0.19450395, 0.26404617, 0.04356807, 0.11961987, 0.04810986,
      0.09667814,
    ],
    [
      0.12701043, 0.45357455, 0.18899116, 0.27902561, 0.04503721, 0.11375972, 0.04746138,
      0.10117445,
    ],
  ].flat(),
};

const atSun = (sun: number) => (sun <= LOWEST_SUN_DEG ? interpolateIn(YU2022, [sun]) : undefined);

/** The whole table carries no licence, so only the nadir view ships. */
export const NADIR_ONLY: Angular = {
  seenFrom: (sun, view) => (view === 0 ? atSun(sun)?.slice(4) : undefined),
  hemisphere: (sun) => atSun(sun)?.slice(0, 4),
};
