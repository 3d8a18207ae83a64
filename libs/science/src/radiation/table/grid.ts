// The grid that look-ups use, which is finer than the stored one along every axis.
import { RADIANS } from '../../optics';
import { CHANNELS } from '../sky';
import type { TableAxes } from './format';
import { refineAxis } from './refine';

interface Refinement {
  /** A rising coordinate in which the logarithm of irradiance is smooth, and its inverse. */
  to: (value: number) => number;
  from: (coordinate: number) => number;
  /** How many cells the stored one that starts at a node is cut into. */
  parts: (node: number) => number;
}

const logPlus = (offset: number) => ({
  to: (value: number) => Math.log(value + offset),
  from: (coordinate: number) => Math.exp(coordinate) - offset,
});

/** Like the air mass, but finite at the horizon. */
export const slantness = (zenithDeg: number) => 1 / (Math.cos(zenithDeg * RADIANS) + 0.2);
const zenithDegOf = (slant: number) => Math.acos(1 / slant - 0.2) / RADIANS;

const REFINEMENTS: Record<keyof TableAxes, Refinement> = {
  ozoneDu: { to: Math.sqrt, from: (root) => root * root, parts: () => 3 },
  aot550: { ...logPlus(0.1), parts: () => 2 },
  lwpGm2: { ...logPlus(1), parts: () => 2 },
  // Here the shortest wavelengths stop falling with the beam, and come from the sky overhead.
  sunZenithDeg: {
    to: slantness,
    from: zenithDegOf,
    parts: (deg) => (deg > 55 && deg < 80 ? 3 : 2),
  },
};

export function fineNodes(axes: TableAxes, name: keyof TableAxes): number[] {
  const { to, from, parts } = REFINEMENTS[name];
  return axes[name].flatMap((node, i, nodes) => {
    if (i === nodes.length - 1) return node;
    const step = (to(nodes[i + 1]) - to(node)) / parts(node);
    return Array.from({ length: parts(node) }, (_, k) =>
      k === 0 ? node : from(to(node) + k * step),
    );
  });
}

/** One profile's codes at the fine nodes, from those at the stored ones. */
export function fineCodes(stored: Uint16Array, axes: TableAxes): Uint16Array {
  let codes = stored;
  let stride: number = CHANNELS.length;
  for (const name of ['sunZenithDeg', 'lwpGm2', 'aot550', 'ozoneDu'] as const) {
    const [{ to }, fine] = [REFINEMENTS[name], fineNodes(axes, name)];
    codes = refineAxis(codes, axes[name].map(to), fine.map(to), stride);
    stride *= fine.length;
  }
  return codes;
}
