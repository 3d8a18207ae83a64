// The adding method, from the top down: Hansen and Travis 1974, Space Sci. Rev. 16, 527.
// A stack does not depend on what lies under it, so skies that differ lower down can share it.
import { slabOf, type Slab } from './doubling';
import type { Geometry } from './geometry';
import { multiply, scaleColumns, sumOfPowers, zeros, type Matrix } from './matrix';
import { withoutPeak, type Medium } from './medium';

/** Layers over a void, lit by each sun with a unit flux across its beam. */
export interface Stack {
  geometry: Geometry;
  /** Each layer's optical depth, whole and without its forward peak. */
  depths: number[];
  peaklessDepths: number[];
  /** Each sun's slant optical depth at the base, without the peaks. */
  slant: number[];
  /** Of light from below: what comes back, and the share of each stream that leaves the top. */
  reflection: Matrix;
  escape: Matrix;
  /** The diffuse light that leaves the base, by stream and sun, and that leaves the top, by sun. */
  down: Matrix;
  upTop: Matrix;
}

/** On level surfaces, for a unit flux across the sun's beam. */
export interface Fluxes {
  /** At the surface. `direct` has never been scattered. */
  direct: number;
  diffuse: number;
  upTop: number;
  /** The same light by direction: with the sun, forward peak included, and in each of the streams. */
  beam: number;
  streams: number[];
}

/** A beam is dropped past this slant depth. Under a cloud, a grazing one could else regrow to overflow. */
const EXTINCT = 300;

export function emptyStack(geometry: Geometry): Stack {
  const [n, suns] = [geometry.mu.length, geometry.sunMu.length];
  return {
    geometry,
    depths: [],
    peaklessDepths: [],
    slant: zeros(suns),
    reflection: zeros(n * n),
    escape: zeros(n).fill(1),
    down: zeros(n * suns),
    upTop: zeros(suns),
  };
}

function slantDepths(depths: number[], { airMasses, sunMu }: Geometry): number[] {
  if (depths.length === 0) return zeros(sunMu.length);
  return airMasses(depths.length - 1).map((masses) => {
    let sum = 0;
    for (let i = 0; i < depths.length; i++) sum += depths[i] * masses[i];
    return sum;
  });
}

/** The light between a stack and what is put under it, after every bounce. */
function between(stack: Stack, { reflection, up }: Pick<Slab, 'reflection' | 'up'>) {
  const n = stack.geometry.mu.length;
  const bounces = sumOfPowers(multiply(stack.reflection, reflection, n), n);
  const down = multiply(bounces, multiply(stack.reflection, up, n, stack.down), n);
  const upTop = multiply(stack.escape, multiply(reflection, down, n, up), n, stack.upTop);
  return { bounces, down, upTop };
}

function addLayer(stack: Stack, whole: Medium): Stack {
  const { geometry } = stack;
  const n = geometry.mu.length;
  const medium = withoutPeak(whole, 2 * n);
  const peaklessDepths = [...stack.peaklessDepths, medium.opticalDepth];
  const slant = slantDepths(peaklessDepths, geometry);
  const beams = stack.slant.map((above) => (above < EXTINCT ? Math.exp(-above) : 0));
  const paths = stack.slant.map((above, sun) => (above < EXTINCT ? slant[sun] - above : 0));
  const { reflection, transmission, ...unit } = slabOf(medium, paths, geometry);
  const mid = between(stack, { reflection, up: scaleColumns(unit.up, beams) });
  const returned = multiply(mid.bounces, multiply(stack.reflection, transmission, n), n);
  return {
    geometry,
    depths: [...stack.depths, whole.opticalDepth],
    peaklessDepths,
    slant,
    reflection: multiply(transmission, returned, n, reflection),
    escape: multiply(stack.escape, multiply(reflection, returned, n, transmission), n),
    down: multiply(transmission, mid.down, n, scaleColumns(unit.down, beams)),
    upTop: mid.upTop,
  };
}

export const addLayers = (stack: Stack, layers: readonly Medium[]) =>
  layers.reduce(addLayer, stack);

/** Each sun's fluxes, with the stack on a Lambertian surface. */
export function fluxesOver(stack: Stack, albedo: number): Fluxes[] {
  const { mu, weights, sunMu } = stack.geometry;
  const beams = sunMu.map((cosine, sun) => cosine * Math.exp(-stack.slant[sun]));
  const shares = mu.map((cosine, i) => 2 * albedo * weights[i] * cosine);
  const { down, upTop } = between(stack, {
    reflection: multiply(shares, zeros(mu.length).fill(1), 1),
    up: multiply(shares, beams, 1),
  });
  return slantDepths(stack.depths, stack.geometry).map((slant, sun) => {
    const streams = mu.map((_, i) => down[i * sunMu.length + sun]);
    const direct = sunMu[sun] * Math.exp(-slant);
    const diffuse = streams.reduce((sum, flux) => sum + flux, beams[sun] - direct);
    return { direct, diffuse, upTop: upTop[sun], beam: beams[sun], streams };
  });
}

/** Each sun's fluxes through layers, top first, over a Lambertian surface. */
export const solveFluxes = (layers: readonly Medium[], geometry: Geometry, albedo = 0) =>
  fluxesOver(addLayers(emptyStack(geometry), layers), albedo);
