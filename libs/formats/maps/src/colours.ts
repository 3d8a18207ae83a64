import { quantile } from '@nearblue/statistics';
import { scaleBetween, type ColourScale, type ScaleKind } from './scale';

export type { ColourScale, ScaleKind };

/** A scale from the 1st to the 99th percentile of the values. Nothing, if there are none. */
export function colourScale(values: Float32Array, kind: ScaleKind): ColourScale | undefined {
  const sorted = values.filter(Number.isFinite).sort();
  if (sorted.length === 0) return undefined;
  return scaleBetween(quantile(sorted, 0.01), quantile(sorted, 0.99), kind);
}

/** RGBA pixels, clear where there is no value. */
export function paint(values: Float32Array, { position, palette }: ColourScale): Uint8Array {
  const colours = palette.map((hex) => Buffer.from(`${hex.slice(1)}ff`, 'hex'));
  const rgba = new Uint8Array(4 * values.length);
  values.forEach((value, i) => {
    if (!Number.isNaN(value)) rgba.set(colours[Math.round(255 * position(value))], 4 * i);
  });
  return rgba;
}
