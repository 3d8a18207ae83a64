import { vectorised, type Scratch } from '@nearblue/science/kernels';
import { separated } from './features';
import { halfWidth } from './formulas';

const putHalfWidth = vectorised({ halfWidth });

/** Writes the half-widths of results' intervals, from what a chain's `uncertainty` gave for their rows. */
export function putUncertainties(
  logSpreads: Float32Array,
  results: readonly Float32Array[],
  uncertainties: readonly Float32Array[],
  scratch: Scratch,
): void {
  for (const [r, logSpread] of separated(logSpreads, results.length, scratch).entries())
    putHalfWidth(uncertainties[r], results[r], logSpread);
}
