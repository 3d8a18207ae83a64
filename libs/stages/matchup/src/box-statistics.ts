// What a box of valid pixels comes to, by a protocol's rules.
import { splitName } from '@nearblue/insitu';
import type { Protocol } from '@nearblue/jobs';
import { quantile } from '@nearblue/science/statistics';

export interface Summary {
  value: number;
  sd: number;
  /** The coefficient of variation of the filtered values. */
  cv: number;
}

/** The standard deviation is the sample's, and 0 for one value. */
function spreadOf(values: Float64Array, from: number, to: number): { mean: number; sd: number } {
  let total = 0;
  let squares = 0;
  for (let i = from; i < to; i++) total += values[i];
  const mean = total / (to - from);
  for (let i = from; i < to; i++) squares += (values[i] - mean) ** 2;
  return { mean, sd: Math.sqrt(squares / Math.max(1, to - from - 1)) };
}

/** Sorts the values in place. NaN among them is passed over. */
export function summarise(values: Float64Array, { statistic, outlierSd }: Protocol): Summary {
  let count = values.sort().length;
  while (count > 0 && Number.isNaN(values[count - 1])) count--;
  if (count === 0) return { value: NaN, sd: NaN, cv: NaN };
  const median = quantile(values.subarray(0, count), 0.5);
  const all = spreadOf(values, 0, count);
  let [from, to] = [0, count];
  while (from < to && median - values[from] > outlierSd * all.sd) from++;
  while (to > from && values[to - 1] - median > outlierSd * all.sd) to--;
  const filtered = spreadOf(values, from, to);
  const { mean, sd } = statistic === 'filtered-mean' ? filtered : all;
  return {
    value: statistic === 'median' ? median : mean,
    sd,
    cv: filtered.sd / Math.abs(filtered.mean),
  };
}

/** Reflectance from 405 to 570 nm, and the aerosol thickness near 870 nm, show whether a box is uniform. */
export function showsUniformity(variable: string): boolean {
  const [quantity, nm] = splitName(variable);
  return quantity === 'Rrs' ? nm >= 405 && nm <= 570 : quantity === 'aot' && nm >= 860 && nm <= 900;
}

export const medianOf = (values: readonly number[]) =>
  quantile(new Float64Array(values.filter((value) => !Number.isNaN(value))).sort(), 0.5);
