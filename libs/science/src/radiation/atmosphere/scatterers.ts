// How air, maritime aerosol and water cloud scatter and absorb.
import { interpolate } from '../../optics';
import { henyeyGreenstein, type Medium } from '../solver/medium';
import MIE from './droplets.json' with { type: 'json' };

export const DROPLET_RADIUS_UM = 10;
/** Of air: Young 1980, Appl. Opt. 19, 3427. */
const DEPOLARISATION = 0.0279;
const RAYLEIGH_MOMENTS = [1, 0, (1 - DEPOLARISATION) / (5 * (2 + DEPOLARISATION))];

/** Bodhaine et al. 1999, J. Atmos. Oceanic Technol. 16, 1854, eq. 30. */
export function rayleigh(nm: number, pressureHpa: number): Medium {
  const um2 = (nm / 1000) ** 2;
  const standard =
    (0.002152 * (1.0455996 - 341.29061 / um2 - 0.9023085 * um2)) /
    (1 + 0.0027059889 / um2 - 85.968563 * um2);
  return {
    opticalDepth: (standard * pressureHpa) / 1013.25,
    ssa: 1,
    moment: (order) => RAYLEIGH_MOMENTS.at(order) ?? 0,
  };
}

const MARITIME = {
  nm: [200, 300, 337.1, 550, 694.3, 1060],
  extinction: [1.2226, 1.1463, 1.1184, 1, 0.94766, 0.87538],
  ssa: [0.89346, 0.98642, 0.99094, 0.99354, 0.99439, 0.9924],
  asymmetry: [0.7954, 0.7782, 0.7752, 0.7717, 0.7721, 0.7777],
};

/** At 80% relative humidity: Shettle and Fenn 1979, AFGL-TR-79-0214. */
export function maritimeAerosol(nm: number, aot550: number): Medium {
  const at = (values: number[]) => interpolate(MARITIME.nm, values, nm);
  return {
    opticalDepth: aot550 * at(MARITIME.extinction),
    ssa: at(MARITIME.ssa),
    moment: henyeyGreenstein(at(MARITIME.asymmetry)),
  };
}

/** Each quantity is a r^b + c, for radii of 2.5 to 12.5 um. Extinction is in km-1 for 1 g m-3. */
const DROPLETS = [
  { nm: 290, extinction: [1630, -1.03, 0.766], coalbedo: [1.42e-6, 0.766, -1.02e-6] },
  { nm: 314, extinction: [1670, -1.04, 3.83], coalbedo: [-2.33e-5, -0.232, 1.95e-5] },
  { nm: 344, extinction: [1670, -1.04, 3.49], coalbedo: [-2.03e-5, -1.52, 4.01e-6] },
  { nm: 379, extinction: [1680, -1.05, 4.26], coalbedo: [1.43e-7, 0.952, -2.31e-8] },
  { nm: 419, extinction: [1700, -1.05, 4.49], coalbedo: [2.57e-8, 1.21, 1.01e-7] },
  { nm: 459, extinction: [1720, -1.06, 4.99], coalbedo: [2.1e-8, 1.13, 5.59e-8] },
  { nm: 499, extinction: [1730, -1.06, 5.13], coalbedo: [3.72e-9, 1.6, 1.07e-7] },
  { nm: 544, extinction: [1750, -1.07, 5.95], coalbedo: [1.82e-8, 1.21, 6.89e-8] },
  { nm: 603, extinction: [1760, -1.06, 5.01], coalbedo: [2.7e-7, 0.734, -2.43e-7] },
  { nm: 664, extinction: [1790, -1.07, 5.98], coalbedo: [5.47e-7, 0.814, -1.41e-7] },
  { nm: 719, extinction: [1810, -1.08, 6.85], coalbedo: [9.95e-7, 0.856, -4.37e-7] },
];
const DROPLETS_NM = DROPLETS.map(({ nm }) => nm);

/**
 * Extinction and absorption: Hu and Stamnes 1993, J. Climate 6, 728, held constant below 290 nm.
 * The asymmetry is from Mie theory, because their fit for it scatters 4% too little back in UV-B.
 */
export function waterCloud(nm: number, lwpGm2: number): Medium {
  const at = (quantity: 'extinction' | 'coalbedo') =>
    interpolate(
      DROPLETS_NM,
      DROPLETS.map(({ [quantity]: [a, b, c] }) => a * DROPLET_RADIUS_UM ** b + c),
      Math.max(nm, DROPLETS_NM[0]),
    );
  return {
    opticalDepth: (lwpGm2 * at('extinction')) / 1000,
    ssa: 1 - at('coalbedo'),
    moment: henyeyGreenstein(interpolate(MIE.wavelengthsNm, MIE.asymmetry, nm)),
  };
}
