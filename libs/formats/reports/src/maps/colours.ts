import { quantile } from '@nearblue/science/statistics';
import { scaleBetween, type ColourScale, type ScaleKind } from './scale';

export type { ColourScale, ScaleKind };

function finiteOf(values: Float32Array): Float32Array {
  const finite = new Float32Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++)
    if (Number.isFinite(values[i])) finite[count++] = values[i];
  return finite.subarray(0, count);
}

/** A scale from the 1st to the 99th percentile of the values. Nothing, if there are none. */
export function colourScale(values: Float32Array, kind: ScaleKind): ColourScale | undefined {
  const sorted = finiteOf(values).sort();
  if (sorted.length === 0) return undefined;
  return scaleBetween(quantile(sorted, 0.01), quantile(sorted, 0.99), kind);
}

/** Each value's place in the palette, and -1 where there is no value. */
export function shadesOf(values: Float32Array, { position, palette }: ColourScale): Int16Array {
  const shades = new Int16Array(values.length);
  const last = palette.length - 1;
  for (let i = 0; i < values.length; i++)
    shades[i] = Number.isNaN(values[i]) ? -1 : Math.round(last * position(values[i]));
  return shades;
}
