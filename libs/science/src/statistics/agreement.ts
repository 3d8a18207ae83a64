import { Regression } from './regression';

export const MEASURES = [
  'rmsd',
  'bias',
  'mae',
  'mard',
  'maurd',
  'mapd',
  'r2',
  'slope',
  'intercept',
  'logRmsd',
  'logBias',
  'logMae',
] as const;

/** MARD and MAURD are fractions, and MAPD is in percent. The logarithms are decimal. */
export type Measures = Record<(typeof MEASURES)[number], number>;

/** Two determinations of the same things. Differences are estimated minus measured. */
export interface Pair {
  measured: number;
  estimated: number;
}

/** The unbiased relative difference (Wang et al. 2021, eq. 5). NaN unless both values are above zero. */
export const urd = (value: number, reference: number) =>
  value > 0 && reference > 0 ? (2 * (value - reference)) / (value + reference) : NaN;

/**
 * Prepares pairs for `measure`, which counts each as often as it is told. A resample then needs no
 * sorting. MARD and MAPD take the pairs whose measured value is above zero; MAURD and the log
 * errors, those where both are.
 */
export function measurer(pairs: readonly Pair[]): (counts: Uint32Array) => Measures {
  const terms = pairs
    .map(({ measured, estimated }) => ({
      measured,
      estimated,
      relative: measured > 0 ? Math.abs(estimated - measured) / measured : Infinity,
      unbiased: Math.abs(urd(estimated, measured)),
      log: Math.log10(estimated / measured),
    }))
    .sort((a, b) => Number(a.relative > b.relative) - Number(a.relative < b.relative));
  const [measured, estimated, relative, unbiased, log] = (
    ['measured', 'estimated', 'relative', 'unbiased', 'log'] as const
  ).map((name) => Float64Array.from(terms, (term) => term[name]));
  const relativeAt = (counts: Uint32Array, rank: number) => {
    let i = 0;
    for (let passed = counts[0]; passed <= rank; passed += counts[i]) i++;
    return relative[i];
  };
  return (counts) => {
    const regression = new Regression();
    const all = { n: 0, sum: 0, absolute: 0, squares: 0 };
    const known = { n: 0, relative: 0 };
    const positive = { n: 0, unbiased: 0, sum: 0, absolute: 0, squares: 0 };
    for (let i = 0; i < counts.length; i++) {
      const count = counts[i];
      if (count === 0) continue;
      const difference = estimated[i] - measured[i];
      regression.add(measured[i], estimated[i], count);
      all.n += count;
      all.sum += count * difference;
      all.absolute += count * Math.abs(difference);
      all.squares += count * difference * difference;
      if (measured[i] <= 0) continue;
      known.n += count;
      known.relative += count * relative[i];
      if (estimated[i] <= 0) continue;
      positive.n += count;
      positive.unbiased += count * unbiased[i];
      positive.sum += count * log[i];
      positive.absolute += count * Math.abs(log[i]);
      positive.squares += count * log[i] * log[i];
    }
    return {
      rmsd: Math.sqrt(all.squares / all.n),
      bias: all.sum / all.n,
      mae: all.absolute / all.n,
      mard: known.relative / known.n,
      maurd: positive.unbiased / positive.n,
      mapd:
        known.n > 0
          ? 50 * (relativeAt(counts, (known.n - 1) >> 1) + relativeAt(counts, known.n >> 1))
          : NaN,
      ...regression.line(),
      logRmsd: Math.sqrt(positive.squares / positive.n),
      logBias: positive.sum / positive.n,
      logMae: positive.absolute / positive.n,
    };
  };
}
