// The sea surface's own albedo: Jin et al. 2011, Opt. Express 19, 26429, in the visible and under a clear sky.
import { RADIANS } from '@nearblue/science/optics';

const N = 1.34;
/** The diffuse share of the light, as Yu et al. 2022 take it. */
export const DIFFUSE_SHARE = 0.3;
const WHITECAP_ALBEDO = 0.55;

/** The root-mean-square slope of the waves (Cox and Munk 1954). */
export const roughness = (windMs: number) => Math.sqrt(0.003 + 0.00512 * windMs);

export function fresnel(mu: number): number {
  const t = Math.sqrt(1 - (1 - mu * mu) / (N * N));
  return (((t - N * mu) / (t + N * mu)) ** 2 + ((mu - N * t) / (mu + N * t)) ** 2) / 2;
}

/** For the direct beam, where `mu` is the cosine of its zenith angle. */
export function directAlbedo(mu: number, sigma: number): number {
  const cubic = 0.0152 - 1.7873 * mu + 6.8972 * mu ** 2 - 8.5778 * mu ** 3;
  const exponent = 0.1643 - 7.8409 * mu - 3.5639 * mu ** 2 - 2.3588 * sigma + 10.0538 * mu * sigma;
  return fresnel(mu) - (cubic + 4.071 * sigma - 7.6446 * mu * sigma) * Math.exp(exponent);
}

/** The total albedo is `reflected` + `open` times the water-leaving albedo. */
export interface Surface {
  reflected: number;
  open: number;
}

export function surfaceAt(sunDeg: number, windMs: number): Surface {
  const sigma = roughness(windMs);
  const diffuse = -0.1482 - 0.012 * sigma + 0.1608 * N - 0.0244 * N * sigma;
  const direct = directAlbedo(Math.cos(sunDeg * RADIANS), sigma);
  const whitecaps = 2.95e-6 * windMs ** 3.52;
  const water = (1 - DIFFUSE_SHARE) * direct + DIFFUSE_SHARE * diffuse;
  return { reflected: (1 - whitecaps) * water + whitecaps * WHITECAP_ALBEDO, open: 1 - whitecaps };
}
