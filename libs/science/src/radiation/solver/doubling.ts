// One uniform layer's answer to light, averaged over azimuth. Every vector holds the flux of each stream.
import type { Geometry } from './geometry';
import { multiply, scaleColumns, sumOfPowers, type Matrix } from './matrix';
import type { Medium } from './medium';

export interface Slab {
  /** Of diffuse light, stream by stream, and alike from either side. */
  reflection: Matrix;
  transmission: Matrix;
  /** What a unit beam at its top sends out of its top and its base: a column for each sun. */
  up: Matrix;
  down: Matrix;
}

/** Doubling starts from at most this optical path along the lowest stream. */
const THIN_PATH = 1 / 16;

/** The share of the light from each direction that goes to each stream, from even or odd moments. */
function scattering(terms: number[], parity: 0 | 1, geometry: Geometry, from: number[][]): Matrix {
  const shares: Matrix = [];
  geometry.legendre.forEach((to, i) => {
    for (const source of from) {
      let sum = 0;
      for (let l = parity; l < terms.length; l += 2) sum += terms[l] * to[l] * source[l];
      shares.push(geometry.weights[i] * sum);
    }
  });
  return shares;
}

/**
 * The diamond scheme, which conserves energy: Wiscombe 1976, J. Quant. Spectrosc. Radiat. Transfer
 * 16, 637. The sum and the difference of the two hemispheres are solved apart.
 */
function thinSlab(medium: Medium, depth: number, paths: number[], geometry: Geometry): Slab {
  const { mu, legendre, sunLegendre } = geometry;
  const n = mu.length;
  const terms = legendre[0].map((_, l) => medium.ssa * (2 * l + 1) * medium.moment(l));
  const halfPaths = mu.map((cosine) => depth / (2 * cosine));
  const intercepted = paths.map((path) => depth * (path === 0 ? 1 : -Math.expm1(-path) / path));
  const [even, odd] = ([0, 1] as const).map((parity) => {
    const gain = scattering(terms, parity, geometry, legendre);
    for (let i = 0; i < n; i++) gain[i * n + i] -= 1;
    const response = sumOfPowers(scaleColumns(gain, halfPaths), n);
    const source = scaleColumns(scattering(terms, parity, geometry, sunLegendre), intercepted);
    return { response, beam: multiply(response, source, n) };
  });
  return {
    reflection: even.response.map((value, i) => value - odd.response[i]),
    transmission: even.response.map(
      (value, i) => value + odd.response[i] - (i % (n + 1) === 0 ? 1 : 0),
    ),
    up: even.beam.map((value, i) => (value - odd.beam[i]) / 2),
    down: even.beam.map((value, i) => (value + odd.beam[i]) / 2),
  };
}

/** A slab on a copy of itself, which gets the share `passed` of each beam. */
function doubled({ reflection: r, transmission: t, up, down }: Slab, passed: number[], n: number) {
  const bounces = sumOfPowers(multiply(r, r, n), n);
  const lowerUp = scaleColumns(up, passed);
  const midDown = multiply(bounces, multiply(r, lowerUp, n, down), n);
  const midUp = multiply(r, midDown, n, lowerUp);
  const through = multiply(t, bounces, n);
  return {
    reflection: multiply(through, multiply(r, t, n), n, r),
    transmission: multiply(through, t, n),
    up: multiply(t, midUp, n, up),
    down: multiply(t, midDown, n, scaleColumns(down, passed)),
  };
}

/** `beamPaths` is how much each sun's slant optical depth grows from the layer's top to its base. */
export function slabOf(medium: Medium, beamPaths: number[], geometry: Geometry): Slab {
  const thinnest = THIN_PATH * geometry.mu[0];
  const doublings = Math.max(0, Math.ceil(Math.log2(medium.opticalDepth / thinnest)));
  const share = 2 ** -doublings;
  const paths = beamPaths.map((path) => path * share);
  let slab = thinSlab(medium, medium.opticalDepth * share, paths, geometry);
  const passed = paths.map((path) => Math.exp(-path));
  for (let i = 0; i < doublings; i++) {
    slab = doubled(slab, passed, geometry.mu.length);
    for (let sun = 0; sun < passed.length; sun++) passed[sun] *= passed[sun];
  }
  return slab;
}
