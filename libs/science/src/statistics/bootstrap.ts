import { randomLcg } from 'd3-random';
import { measurer, MEASURES, type Measures, type Pair } from './agreement';
import { quantile } from './summary';

const SEED = 0.2006;
const LEAST_PAIRS = 5;
/** A thousand, and fewer for over 4,000 pairs, whose intervals are narrow anyway. */
const resamplesFor = (pairs: number) => Math.max(200, Math.min(1000, Math.floor(4e6 / pairs)));

export interface Agreement extends Measures {
  n: number;
  /** The pairs in which both values are above zero. */
  nPositive: number;
  /** The central 95% of each measure over resamples of the pairs. Absent for fewer than five. */
  intervals?: Record<keyof Measures, [low: number, high: number]>;
}

/** The measures alone, for pairs that are not independent and so cannot be resampled. */
export const measuresOf = (pairs: readonly Pair[], measure = measurer(pairs)): Agreement => ({
  n: pairs.length,
  nPositive: pairs.filter(({ measured, estimated }) => measured > 0 && estimated > 0).length,
  ...measure(new Uint32Array(pairs.length).fill(1)),
});

/** How well estimates agree with measurements. The resamples are seeded, so the same pairs give the same figures. */
export function agreementOf(pairs: readonly Pair[]): Agreement {
  const n = pairs.length;
  const measure = measurer(pairs);
  const counts = new Uint32Array(n);
  const found = measuresOf(pairs, measure);
  if (n < LEAST_PAIRS) return found;
  const uniform = randomLcg(SEED);
  const resamples = Array.from({ length: resamplesFor(n) }, () => {
    counts.fill(0);
    for (let draw = 0; draw < n; draw++) counts[Math.floor(uniform() * n)]++;
    return measure(counts);
  });
  const intervals = MEASURES.map((name) => {
    const sorted = Float64Array.from(resamples, (one) => one[name])
      .filter(Number.isFinite)
      .sort();
    return [name, [quantile(sorted, 0.025), quantile(sorted, 0.975)]];
  });
  return { ...found, intervals: Object.fromEntries(intervals) as Agreement['intervals'] };
}
