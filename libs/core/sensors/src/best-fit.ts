import { linksTo, type Measured } from '@nearblue/optics';
import { findSensor, SENSORS, type Sensor } from './sensors';

const MISSING_BAND_NM = 200;
/** A hyperspectral file fits every sensor, and this one's network scores best on measured spectra. */
const PREFERRED = 'viirs-snpp';

/** The sensor's bands that no spectrum on this axis can give. */
export function bandsOutOfReach({ bandsNm }: Sensor, axisNm: readonly number[]): number[] {
  const links = linksTo(axisNm, [...axisNm.keys()], bandsNm);
  return bandsNm.filter((_, band) => !links[band]);
}

/** A sensor whose every band the axis has, if there is one. Of those, or else of all, the one that the spectra reach with the least shifting. */
export function bestFitting({ bandsNm, values, length }: Measured): Sensor {
  const all = [...bandsNm.keys()];
  const misfit = (sensor: Sensor, patterns: readonly number[][]) =>
    patterns
      .flatMap((present) => linksTo(bandsNm, present, sensor.bandsNm))
      .reduce((sum, link) => sum + (link?.shiftNm ?? MISSING_BAND_NM), 0);
  const every = [findSensor(PREFERRED), ...SENSORS];
  const exact = every.filter((sensor) => misfit(sensor, [all]) === 0);
  const sensors = exact.length > 0 ? exact : every;
  const rows = Array.from({ length }, (_, row) =>
    all.filter((band) => !Number.isNaN(values[band][row])),
  );
  const misfits = sensors.map((sensor) => misfit(sensor, [all, ...rows]));
  return sensors[misfits.indexOf(Math.min(...misfits))];
}
