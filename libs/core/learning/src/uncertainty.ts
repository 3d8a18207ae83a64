import { fastExp } from '@nearblue/optics';

/** Writes the half-widths of results' intervals, from what a chain's `uncertainty` gave for their rows. */
export function putUncertainties(
  logSpreads: Float32Array,
  results: readonly Float32Array[],
  uncertainties: readonly Float32Array[],
): void {
  const width = results.length;
  for (let r = 0; r < width; r++) {
    const result = results[r];
    const unc = uncertainties[r];
    for (let row = 0; row < result.length; row++)
      unc[row] = result[row] * fastExp(logSpreads[row * width + r]);
  }
}
