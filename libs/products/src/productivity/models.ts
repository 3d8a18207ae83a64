// Two models of daily production in the water column, in mg C m-2 d-1. Light is in mol photons m-2 d-1.

/** Morel and Berthon 1989: chlorophyll in the euphotic zone in mg m-2, from that at the surface in mg m-3. */
export const columnChlorophyll = (chl: number) =>
  chl < 1 ? 38 * chl ** 0.425 : 40.2 * chl ** 0.507;

export function euphoticDepthM(columnChl: number): number {
  const deep = 200 * columnChl ** -0.293;
  return deep > 102 ? deep : 568.2 * columnChl ** -0.746;
}

const PB_OPT = [1.2956, 0.2749, 0.0617, -0.0205, 2.462e-3, -1.348e-4, 3.4132e-6, -3.27e-8];

/** Behrenfeld and Falkowski 1997, eq. 11, in mg C (mg Chl)-1 h-1. */
export function optimalRate(sstC: number): number {
  if (sstC < -1) return 1.13;
  return sstC > 28.5 ? 4 : PB_OPT.reduceRight((sum, term) => sum * sstC + term, 0);
}

/** Behrenfeld and Falkowski 1997, eq. 10. It gives production as a function of light. */
export function vgpm(chl: number, sstC: number, dayLengthHours: number): (light: number) => number {
  const most =
    0.66125 * optimalRate(sstC) * euphoticDepthM(columnChlorophyll(chl)) * chl * dayLengthHours;
  return (light) => (most * light) / (light + 4.1);
}

/** Honda et al. 2009, as in Li et al. 2015, eqs. A2 and A3: the efficiency of light use is 3.41 E^-0.68. */
export const honda = (columnChl: number, light: number) => 3.41 * columnChl * light ** (1 - 0.68);
