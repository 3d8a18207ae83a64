/** The greatest p-value that keeps the false discovery rate, or 0 if none does (Benjamini and Hochberg 1995). */
export function discoveryThreshold(pValues: Float32Array, rate: number): number {
  const sorted = pValues.filter((p) => !Number.isNaN(p)).sort();
  return sorted.findLast((p, i) => p <= (rate * (i + 1)) / sorted.length) ?? 0;
}
