import { quantile } from '@nearblue/statistics';
import { scaleLinear, scaleLog } from 'd3-scale';
import { interpolateViridis } from 'd3-scale-chromatic';

export const PALETTE = Array.from({ length: 256 }, (_, i) => interpolateViridis(i / 255));

export interface ColourScale {
  /** From 0 to 1 along the palette. */
  position: (value: number) => number;
  ticks: number[];
}

/** A scale from the 1st to the 99th percentile of the values. Nothing, if there are none. */
export function colourScale(values: Float32Array, kind: 'linear' | 'log'): ColourScale | undefined {
  const sorted = values.filter(Number.isFinite).sort();
  if (sorted.length === 0) return undefined;
  let [low, high] = [quantile(sorted, 0.01), quantile(sorted, 0.99)];
  if (low === high)
    [low, high] = [low - (Math.abs(low) || 1) / 10, high + (Math.abs(high) || 1) / 10];
  if (kind === 'linear' || low <= 0) {
    const scale = scaleLinear([low, high], [0, 1]).clamp(true);
    return { position: scale, ticks: scale.ticks(6) };
  }
  const scale = scaleLog([low, high], [0, 1]).clamp(true);
  const round = scale.ticks().filter((tick) => /^[125]e/.test(tick.toExponential()));
  return {
    position: scale,
    ticks: round.length >= 3 ? round : scaleLinear([low, high], [0, 1]).ticks(5),
  };
}

/** RGBA pixels, clear where there is no value. */
export function paint(values: Float32Array, { position }: ColourScale): Uint8Array {
  const colours = PALETTE.map((hex) => Buffer.from(`${hex.slice(1)}ff`, 'hex'));
  const rgba = new Uint8Array(4 * values.length);
  values.forEach((value, i) => {
    if (!Number.isNaN(value)) rgba.set(colours[Math.round(255 * position(value))], 4 * i);
  });
  return rgba;
}
