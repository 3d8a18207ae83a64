// From the bands' albedo to that of 400 to 700 nm: Yu et al. 2022, eq. 13.
import { SENSORS, type Broadband } from '@nearblue/sensors';
import shipped from './broadband.json' with { type: 'json' };

const fitted: Record<string, Broadband> = shipped.sensors;

export const BROADBAND = Object.fromEntries(
  SENSORS.map(({ id, albedoWeights }) => [id, albedoWeights ?? fitted[id]]),
);

export const broadbandOf = ({ constant, weights }: Broadband, albedo: ArrayLike<number>) =>
  weights.reduce((sum, weight, band) => sum + weight * albedo[band], constant);
