// The grid that look-ups use: twice as fine as the stored one, along every axis.
import { RADIANS } from '@nearblue/optics';
import { CHANNELS } from '../sky';
import type { TableAxes } from './format';
import { refineAxis, withMidpoints, type Scale } from './refine';

const logPlus = (offset: number): Scale => ({
  to: (value) => Math.log(value + offset),
  from: (coordinate) => Math.exp(coordinate) - offset,
});

/** Like the air mass, but finite at the horizon. */
export const slantness = (zenithDeg: number) => 1 / (Math.cos(zenithDeg * RADIANS) + 0.1);

const SCALES: Record<keyof TableAxes, Scale> = {
  ozoneDu: { to: Math.sqrt, from: (root) => root * root },
  aot550: logPlus(0.1),
  lwpGm2: logPlus(1),
  sunZenithDeg: { to: slantness, from: (slant) => Math.acos(1 / slant - 0.1) / RADIANS },
};

export const fineAxes = (axes: TableAxes): TableAxes => ({
  ozoneDu: withMidpoints(axes.ozoneDu, SCALES.ozoneDu),
  aot550: withMidpoints(axes.aot550, SCALES.aot550),
  lwpGm2: withMidpoints(axes.lwpGm2, SCALES.lwpGm2),
  sunZenithDeg: withMidpoints(axes.sunZenithDeg, SCALES.sunZenithDeg),
});

/** One profile's codes on the fine axes, from those on the stored ones. */
export function fineCodes(stored: Uint16Array, axes: TableAxes): Uint16Array {
  let codes = stored;
  let stride: number = CHANNELS.length;
  for (const name of ['sunZenithDeg', 'lwpGm2', 'aot550', 'ozoneDu'] as const) {
    codes = refineAxis(codes, axes[name].map(SCALES[name].to), stride);
    stride *= 2 * axes[name].length - 1;
  }
  return codes;
}
