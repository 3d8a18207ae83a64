import { quantile } from '@nearblue/science/statistics';
import { scaleBetween, type ColourScale, type ScaleKind } from './scale';

export type { ColourScale, ScaleKind };

/** So many values fix a percentile well enough, and sorting more takes long. */
const MOST_SORTED = 2 ** 16;

function finiteOf(values: Float32Array): Float32Array {
  const finite = new Float32Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++)
    if (Number.isFinite(values[i])) finite[count++] = values[i];
  const step = Math.max(1, count / MOST_SORTED);
  return new Float32Array(Math.min(count, MOST_SORTED)).map((_, i) => finite[Math.floor(i * step)]);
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
