import { BadFileError } from '@nearblue/core/errors';
import type { Measured } from '@nearblue/science/optics';

const UNSTATED = /^(|na|none|-|unitless|dimensionless|1|-9+|mean|avg)$/;
const PER_STERADIAN = /^((1?\/|per)(sr|str|ster(adians?)?)|(sr|str|ster(adians?)?)-1)$/;
const WATTS = new Map([
  ['w', 1e6],
  ['mw', 1e3],
  ['uw', 1],
]);
/** No water reflects this much from 400 to 600 nm in most of a cruise's spectra. */
export const IMPLAUSIBLE_RRS = 0.1;

/** Units in lower case, with no spaces or marks of powers and products. */
export const plainUnits = (units = '') =>
  units
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[μµ]/g, 'u')
    .replace(/[−–]/g, '-')
    .replace(/[\s^*_.·(){}[\]]/g, '');

/** Whether units could be those of Rrs. */
export const isPerSteradian = (units?: string) =>
  UNSTATED.test(plainUnits(units)) || PER_STERADIAN.test(plainUnits(units));

export function requirePerSteradian(column: string, units?: string): void {
  if (isPerSteradian(units)) return;
  throw new BadFileError(
    `the units of ${column} are "${String(units)}", and reflectance must be in sr-1. Convert it, and correct the units.`,
  );
}

/** What brings a radiance or an irradiance to uW cm-2 nm-1. With no units stated, it is taken to be in those. */
export function radiometricFactor(column: string, units?: string): number {
  if (UNSTATED.test(plainUnits(units))) return 1;
  const [, power = '', area, width] =
    /^([mu]?w)\/?(c?m)-?2\/?(nm|um)(?:-1)?$/.exec(plainUnits(units).replace(/\/?sr(-1)?/, '')) ??
    [];
  const watts = WATTS.get(power);
  if (!watts)
    throw new BadFileError(
      `the units of ${column} are "${String(units)}", from which no reflectance in sr-1 can be made. Give them like uW/cm^2/nm.`,
    );
  return watts * (area === 'm' ? 1e-4 : 1) * (width === 'um' ? 1e-3 : 1);
}

/** Refuses a table whose reflectance is in percent, or is radiance. */
export function requirePlausible({ bandsNm, values }: Measured): void {
  const seen = bandsNm.flatMap((nm, band) =>
    nm >= 400 && nm <= 600 ? Array.from(values[band]).filter(Number.isFinite) : [],
  );
  const high = seen.filter((value) => value > IMPLAUSIBLE_RRS);
  if (high.length <= seen.length / 2) return;
  throw new BadFileError(
    `its reflectance cannot be in units of sr-1: most values are over ${IMPLAUSIBLE_RRS}, such as ${Number(high[0].toPrecision(4))}. If they are in percent, scaled or radiances, convert them to sr-1.`,
  );
}
