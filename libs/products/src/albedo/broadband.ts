// From the bands' albedo to that of 400 to 700 nm: Yu et al. 2022, eq. 13.
import fitted from './broadband.json' with { type: 'json' };

export interface Broadband {
  constant: number;
  /** One for each of the sensor's bands. */
  weights: readonly number[];
}

const VIIRS = { constant: 2e-5, weights: [0.0793, 0.1105, 0.1765, 0.2962, 0.4155] };

/** Their Table 1. For MODIS it has 678 nm, which not every file has, and 667 nm stands for it. */
export const PUBLISHED: Record<string, Broadband> = {
  'modis-aqua': { constant: 4e-5, weights: [0.0581, 0.173, 0.1188, 0, 0.3187, 0.4197] },
  'viirs-snpp': VIIRS,
  'viirs-noaa20': VIIRS,
  'viirs-noaa21': VIIRS,
};

export const BROADBAND: Record<string, Broadband> = { ...fitted.sensors, ...PUBLISHED };

export const broadbandOf = ({ constant, weights }: Broadband, albedo: ArrayLike<number>) =>
  weights.reduce((sum, weight, band) => sum + weight * albedo[band], constant);
