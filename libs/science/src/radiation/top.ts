// What a satellite sees of an atmosphere over a Lambertian surface. Reflectance is pi L / (mu0 E0).
import { RADIANS, scatteringCosine, type View } from '../optics';
import { rayleigh } from './atmosphere/scatterers';
import { addLayers, emptyStack, fluxesOver } from './solver/adding';
import { geometryOf } from './solver/geometry';
import type { Medium } from './solver/medium';

/** The cosines of the zenith angle at which a column is tabulated are the middles of so many steps. */
const STEPS = 20;
const COSINES = Array.from({ length: STEPS }, (_, i) => (i + 0.5) / STEPS);
const GEOMETRY = geometryOf({
  sunZenithsDeg: COSINES.map((mu) => Math.acos(mu) / RADIANS),
  streams: 8,
});

/** What an atmosphere does to a beam, at each tabulated zenith angle. */
export interface Column {
  reflected: number[];
  transmitted: number[];
  /** The share of even light from below that it sends back down. */
  backDown: number;
}

/** The terms of R = path + transmitted A / (1 - backDown A), for a surface of albedo A. */
export interface Seen {
  path: number;
  transmitted: number;
  backDown: number;
}

export function columnOf(layers: readonly Medium[]): Column {
  const stack = addLayers(emptyStack(GEOMETRY), layers);
  const [black, white] = [0, 1].map((albedo) => fluxesOver(stack, albedo));
  const down = ({ direct, diffuse }: (typeof black)[number]) => direct + diffuse;
  return {
    reflected: black.map(({ upTop }, i) => upTop / COSINES[i]),
    transmitted: black.map((fluxes, i) => down(fluxes) / COSINES[i]),
    backDown: 1 - down(black[STEPS - 1]) / down(white[STEPS - 1]),
  };
}

export function atCosine(table: readonly number[], mu: number): number {
  const position = mu * STEPS - 0.5;
  const below = Math.max(0, Math.min(STEPS - 2, Math.floor(position)));
  return table[below] + (position - below) * (table[below + 1] - table[below]);
}

const overHemisphere = (value: (mu: number, i: number) => number) =>
  COSINES.reduce((sum, mu, i) => sum + (2 * mu * value(mu, i)) / STEPS, 0);

/** Spreads reflected flux over directions, in the one separable way that obeys reciprocity. */
export function evenlySpread(reflected: readonly number[]): (mu0: number, mu: number) => number {
  const mean = overHemisphere((_, i) => reflected[i]);
  return (mu0, mu) => (atCosine(reflected, mu0) * atCosine(reflected, mu)) / mean;
}

/**
 * Clean air at sea-level pressure, with no polarisation. Light that is scattered once is exact, and
 * the rest of the solver's flux is spread evenly.
 */
export function rayleighAtmosphere(wavelengthNm: number): (view: View) => Seen {
  const air = rayleigh(wavelengthNm, 1013.25);
  const { reflected, transmitted, backDown } = columnOf([air]);
  const legendre2 = (x: number) => (3 * x * x - 1) / 2;
  const anisotropy = 5 * air.moment(2);
  const once = (mu0: number, mu: number, p2: number) =>
    ((1 + anisotropy * p2) * (1 - Math.exp(-air.opticalDepth * (1 / mu0 + 1 / mu)))) /
    (4 * (mu0 + mu));
  const again = evenlySpread(
    COSINES.map(
      (mu0, i) =>
        reflected[i] - overHemisphere((mu) => once(mu0, mu, legendre2(mu0) * legendre2(mu))),
    ),
  );
  return (view) => {
    const mu0 = Math.cos(view.sunZenithDeg * RADIANS);
    const mu = Math.cos(view.viewZenithDeg * RADIANS);
    return {
      path: once(mu0, mu, legendre2(scatteringCosine(view))) + again(mu0, mu),
      transmitted: atCosine(transmitted, mu0) * atCosine(transmitted, mu),
      backDown,
    };
  };
}

export const reflectanceOver = ({ path, transmitted, backDown }: Seen, albedo: number) =>
  path + (transmitted * albedo) / (1 - backDown * albedo);

/** The Lambert-equivalent reflectivity: the albedo that would give a reflectance. */
export const albedoUnder = ({ path, transmitted, backDown }: Seen, reflectance: number) =>
  (reflectance - path) / (transmitted + backDown * (reflectance - path));
