import { nearestBand } from '@nearblue/science/optics';
import type { Sensor } from './sensor';
import { findSensor } from './sensors';

export function bandName(wavelengthNm: number): string {
  return `Rrs_${Math.round(wavelengthNm)}`;
}

/** The wavelength in a name such as `Rrs_443`; NaN for any other name. */
export function bandWavelengthNm(name: string): number {
  return Number(/^Rrs_(\d{3,4})$/.exec(name)?.[1]);
}

export function isBand(name: string): boolean {
  return !Number.isNaN(bandWavelengthNm(name));
}

/** For each band that retrievals use, the one of `names` that stands for it, if any does. */
export function matchBands(sensor: Sensor, names: readonly string[]): (string | undefined)[] {
  const bands = names.filter(isBand);
  const wavelengths = bands.map(bandWavelengthNm);
  return sensor.bandsNm.map((nm) => bands[nearestBand(wavelengths, nm, sensor.bandToleranceNm)]);
}

/** A composite's bands that retrievals read. Planning has made sure that each is there. */
export function retrievalBands(sensor: string, names: readonly string[]): string[] {
  return matchBands(findSensor(sensor), names).filter((name) => name !== undefined);
}
