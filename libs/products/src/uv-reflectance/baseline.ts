// What a network must beat: ln Rrs in the UV as a straight line in ln Rrs at four visible bands.
import type { Truth } from '@nearblue/models/learning';
import { nearestBand } from '@nearblue/science/optics';
import { Matrix, solve } from 'ml-matrix';
import shipped from './baselines.json' with { type: 'json' };

const BANDS_NM = [412, 443, 490, 555];

/** For each UV band, the constant and the four slopes. */
export type Baseline = number[][];

export const BASELINES: { credit: string; sensors: Partial<Record<string, Baseline>> } = shipped;

function termsOf(inputs: Truth['inputs'], bandsNm: readonly number[]): number[][] {
  const bands = BANDS_NM.map((nm) => inputs[nearestBand(bandsNm, nm)]);
  return Array.from(inputs[0], (_, row) => [1, ...bands.map((band) => Math.log(band[row]))]);
}

export function fitBaseline(truth: Truth, bandsNm: readonly number[]): Baseline {
  const terms = new Matrix(termsOf(truth.inputs, bandsNm));
  return truth.targets.map((band) =>
    solve(terms, Matrix.columnVector(Array.from(band, Math.log)))
      .to1DArray()
      .map((coefficient) => Number(coefficient.toFixed(5))),
  );
}

export function applyBaseline(
  baseline: Baseline,
  inputs: Truth['inputs'],
  bandsNm: readonly number[],
) {
  const terms = termsOf(inputs, bandsNm);
  return baseline.map((coefficients) =>
    terms.map((row) => Math.exp(row.reduce((sum, term, i) => sum + term * coefficients[i], 0))),
  );
}
