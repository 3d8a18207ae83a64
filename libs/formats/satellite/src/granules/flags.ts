import { numbersOf, textOf, type NetcdfVariable } from '../netcdf';
import { bandName, findSensor, suiteOf } from '@nearblue/sensors';
import { newestVersionFirst } from './versions';

/** NASA's Level-2 flags, from bit 0 up. */
export const L2_FLAG_BITS = (
  'ATMFAIL LAND PRODWARN HIGLINT HILT HISATZEN COASTZ SPARE STRAYLIGHT CLDICE COCCOLITH TURBIDW ' +
  'HISOLZEN SPARE LOWLW CHLFAIL NAVWARN ABSAER SPARE MAXAERITER MODGLINT CHLWARN ATMWARN OPSHAL ' +
  'SEAICE NAVFAIL FILTER SPARE BOWTIEDEL HIPOL PRODFAIL SPARE'
).split(' ');

const OCEAN_COLOUR = (
  'ATMFAIL LAND HIGLINT HILT HISATZEN STRAYLIGHT CLDICE COCCOLITH HISOLZEN LOWLW CHLFAIL NAVWARN ' +
  'MAXAERITER CHLWARN ATMWARN NAVFAIL FILTER'
).split(' ');

/**
 * The flags that keep a pixel out of NASA's Level 3, for a variable or else for reflectance. Daily
 * PAR is defined under cloud, so it has fewer. `version` is as `versionNumberOf` gives it.
 */
export function standardFlags(
  variable?: string,
  granule?: { sensor: string; version: string },
): readonly string[] {
  if (/^par(_day_|$)/.test(variable ?? '')) return ['LAND', 'HIGLINT', 'NAVFAIL', 'FILTER'];
  if (!granule) return OCEAN_COLOUR;
  const sensor = findSensor(granule.sensor);
  const suites = suiteOf(sensor, variable ?? bandName(sensor.bandsNm[0]))?.names ?? [];
  const unmasked = (sensor.unmasked ?? [])
    .filter(
      ({ since, suite }) =>
        newestVersionFirst(granule.version, since) <= 0 && (!suite || suites.includes(suite)),
    )
    .map(({ flag }) => flag);
  return OCEAN_COLOUR.filter((flag) => !unmasked.includes(flag));
}

/** The bits of the named flags, by the file's own table where it has one. */
export function flagMask(flags: NetcdfVariable, names: readonly string[]): number {
  const meanings = textOf(flags, 'flag_meanings')?.split(/\s+/) ?? L2_FLAG_BITS;
  const masks = numbersOf(flags, 'flag_masks');
  return meanings.reduce(
    (mask, name, bit) => (names.includes(name) ? mask | (masks.at(bit) ?? 1 << bit) : mask),
    0,
  );
}

/** The flags that keep a pixel out of NASA's validation matchups. */
export const MATCHUP_FLAGS =
  'ATMFAIL LAND HIGLINT HILT HISATZEN STRAYLIGHT CLDICE HISOLZEN LOWLW NAVWARN NAVFAIL FILTER'.split(
    ' ',
  );
