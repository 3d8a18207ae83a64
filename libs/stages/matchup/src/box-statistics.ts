// What a box of valid pixels comes to, by a protocol's rules.
import { splitName } from '@nearblue/insitu';
import type { Protocol } from '@nearblue/jobs';
import { quantile } from '@nearblue/statistics';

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

/** Sorts a run of values in place, drops its NaN, and gives its new end. For a box's few, this beats the built-in sort. */
function sortRun(values: Float64Array, start: number, end: number): number {
  let sorted = start;
  for (let i = start; i < end; i++) {
    const value = values[i];
    if (Number.isNaN(value)) continue;
    let at = sorted++;
    for (; at > start && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
  return sorted;
}

/** Of the values from `start` up to `end`, which it reorders. NaN among them is passed over. */
export function summarise(
  values: Float64Array,
  start: number,
  end: number,
  { statistic, outlierSd }: Protocol,
): Summary {
  let from = start;
  let to = sortRun(values, start, end);
  if (to === from) return { value: NaN, sd: NaN, cv: NaN };
  const median = (values[(from + to - 1) >> 1] + values[(from + to) >> 1]) / 2;
  const all = spreadOf(values, from, to);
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
