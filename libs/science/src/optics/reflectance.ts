/** Below-surface rrs from above-surface Rrs, both in 1/sr (Lee et al. 2002). */
export function belowSurface(Rrs: number): number {
  return Rrs / (0.52 + 1.7 * Rrs);
}

/** Rrs of optically deep water, seen from above at nadir (Lee et al. 2004). */
export function reflectanceLee2004(a: number, bbw: number, bbp: number): number {
  const k = a + bbw + bbp;
  const rrs = (0.113 * bbw) / k + (0.197 * (1 - 0.636 * Math.exp((-2.552 * bbp) / k)) * bbp) / k;
  return (0.52 * rrs) / (1 - 1.7 * rrs);
}
