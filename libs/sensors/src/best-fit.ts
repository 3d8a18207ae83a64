import { linksTo, resampleRrs, type Measured } from '@nearblue/science/optics';
import type { Sensor } from './sensor';
import { findSensor, SENSORS } from './sensors';

/** A spectrum that lacks a band counts like a shift of this much. */
const MISSING_BAND_NM = 200;
/** A hyperspectral file fits every sensor, and this one's network scores best on measured spectra. */
const PREFERRED = 'viirs-snpp';

/** How far each of a sensor's bands is from an axis. */
const shiftsFrom = (axisNm: readonly number[], { bandsNm }: Sensor) =>
  linksTo(axisNm, [...axisNm.keys()], bandsNm).map((link) => link?.shiftNm ?? MISSING_BAND_NM);

/** The sensor's bands that no spectrum on this axis can give. */
export function bandsOutOfReach(sensor: Sensor, axisNm: readonly number[]): number[] {
  const shifts = shiftsFrom(axisNm, sensor);
  return sensor.bandsNm.filter((_, band) => shifts[band] === MISSING_BAND_NM);
}

function misfit(measured: Measured, sensor: Sensor): number {
  const { Rrs, shiftNm } = resampleRrs(measured, sensor.bandsNm);
  let total = shiftsFrom(measured.bandsNm, sensor).reduce((a, b) => a + b);
  for (let row = 0; row < measured.length; row++)
    total += Rrs.some((band) => Number.isNaN(band[row]))
      ? MISSING_BAND_NM
      : shiftNm.reduce((sum, band) => sum + band[row], 0);
  return total;
}

/** Among the sensors whose every band the axis has, or else among all, the one that the spectra reach with the least shifting. */
export function bestFitting(measured: Measured): Sensor {
  const every = [findSensor(PREFERRED), ...SENSORS];
  const exact = every.filter((sensor) =>
    shiftsFrom(measured.bandsNm, sensor).every((shift) => shift === 0),
  );
  const sensors = exact.length > 0 ? exact : every;
  const misfits = sensors.map((sensor) => misfit(measured, sensor));
  return sensors[misfits.indexOf(Math.min(...misfits))];
}
