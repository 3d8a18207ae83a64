/** Diffuse attenuation of downwelling irradiance, in 1/m. */
export type KdModel = (a: number, bb: number, bbw: number, sunZenithDeg: number) => number;

/** Lee et al. 2005, J. Geophys. Res. 110, C02016. */
export const kdLee2005: KdModel = (a, bb, _bbw, sunZenithDeg) =>
  (1 + 0.005 * sunZenithDeg) * a + 4.18 * (1 - 0.52 * Math.exp(-10.8 * a)) * bb;

/** Lee et al. 2013, J. Geophys. Res. Oceans 118, 4241, which allows for molecular scattering. */
export const kdLee2013: KdModel = (a, bb, bbw, sunZenithDeg) =>
  (1 + 0.005 * sunZenithDeg) * a + 4.259 * (bb - 0.265 * bbw) * (1 - 0.52 * Math.exp(-10.8 * a));
