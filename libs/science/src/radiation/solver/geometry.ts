// The directions of the diffuse streams, and the sun's paths through the layers.
import { RADIANS } from '../../optics';

export const EARTH_RADIUS_KM = 6371;

export interface Geometry {
  /** The cosines of the streams of one hemisphere, rising, and their weights, which add up to 1. */
  mu: number[];
  weights: number[];
  sunMu: number[];
  /** The Legendre polynomials that the streams resolve, at each stream and at each sun. */
  legendre: number[][];
  sunLegendre: number[][];
  /** For each sun, the air mass of every layer from the top to this one, seen from this one's base. */
  airMasses: (layer: number) => number[][];
}

export interface GeometryOptions {
  /** From 0 to 90, and under 90 in a plane-parallel atmosphere. */
  sunZenithsDeg: readonly number[];
  /** An even number, over both hemispheres. */
  streams: number;
  /** The layers' boundaries, top first, for a pseudo-spherical beam. Without them it is plane-parallel. */
  levelsKm?: readonly number[];
}

/** P0 to P(count - 1), for a count of 2 or more. */
function legendreAt(x: number, count: number): number[] {
  const p = [1, x];
  for (let l = 2; l < count; l++) p.push(((2 * l - 1) * x * p[l - 1] - (l - 1) * p[l - 2]) / l);
  return p;
}

/** Gauss-Legendre quadrature from 0 to 1, by Newton's method. */
function gaussPoints(n: number): { mu: number; weight: number }[] {
  return Array.from({ length: n }, (_, i) => {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (n + 0.5));
    let slope = 1;
    for (let step = 0; step < 10; step++) {
      const p = legendreAt(x, n + 1);
      slope = (n * (x * p[n] - p[n - 1])) / (x * x - 1);
      x -= p[n] / slope;
    }
    return { mu: (1 + x) / 2, weight: 1 / ((1 - x * x) * slope * slope) };
  });
}

/** Straight paths through shells: Dahlback and Stamnes 1991, Planet. Space Sci. 39, 671. */
function shellAirMasses(levelsKm: readonly number[], layer: number, sunMu: number): number[] {
  const radii = levelsKm.map((km) => EARTH_RADIUS_KM + km);
  const base = radii[layer + 1];
  const reach = radii.map((r) => Math.sqrt((r - base) * (r + base) + (base * sunMu) ** 2));
  return Array.from(
    { length: layer + 1 },
    (_, i) => (reach[i] - reach[i + 1]) / (radii[i] - radii[i + 1]),
  );
}

export function geometryOf({ sunZenithsDeg, streams, levelsKm }: GeometryOptions): Geometry {
  if (!(streams >= 2 && streams % 2 === 0))
    throw new RangeError(`The number of streams must be even, and is ${streams}.`);
  for (const deg of sunZenithsDeg)
    if (!(deg >= 0 && (levelsKm ? deg <= 90 : deg < 90)))
      throw new RangeError(`A sun ${deg} degrees from the zenith does not light this atmosphere.`);
  const points = gaussPoints(streams / 2);
  const sunMu = sunZenithsDeg.map((deg) => Math.cos(deg * RADIANS));
  const shells = levelsKm
    ?.slice(1)
    .map((_, layer) => sunMu.map((mu) => shellAirMasses(levelsKm, layer, mu)));
  return {
    mu: points.map(({ mu }) => mu),
    weights: points.map(({ weight }) => weight),
    sunMu,
    legendre: points.map(({ mu }) => legendreAt(mu, streams)),
    sunLegendre: sunMu.map((mu) => legendreAt(mu, streams)),
    airMasses(layer) {
      if (!shells) return sunMu.map((mu) => new Array<number>(layer + 1).fill(1 / mu));
      if (layer >= shells.length)
        throw new RangeError('There are more layers than the levels bound.');
      return shells[layer];
    },
  };
}
