// What a quantity can be, whatever its file declares. Files that were rewritten often lose their
// _FillValue and valid range, and keep the numbers.
import { USUAL_FILLS } from '@nearblue/core/cf';
import { numbersOf, type Field, type NetcdfVariable, type NumericArray } from '../netcdf';

export type ValidRange = readonly [least: number, greatest: number];

/**
 * The lower ends leave room for the rounding of packed values. Reflectance goes from OBPG's own
 * limit, since atmospheric correction can overshoot zero, to that of a white diffuser.
 */
const RANGES: [name: RegExp, range: ValidRange][] = [
  [/^Rrs(_\d+)?$/, [-0.01001, 1 / Math.PI]],
  [/^(chlor_a|chl_\w+|Kd_\d+|poc|par|par_day_\w+)$/, [-0.001, 1e10]],
  [/^sst4?$/, [-5, 1e10]],
];
const ANY_QUANTITY: ValidRange = [-1e10, 1e10];

export const rangeOf = (name: string): ValidRange =>
  RANGES.find(([pattern]) => pattern.test(name))?.[1] ?? ANY_QUANTITY;

export const holdsFloats = (stored: NumericArray) =>
  stored instanceof Float32Array || stored instanceof Float64Array;

function limitsOfType(stored: NumericArray): ValidRange {
  if (holdsFloats(stored)) return [-Number.MAX_VALUE, Number.MAX_VALUE];
  const count = 2 ** (8 * stored.BYTES_PER_ELEMENT);
  const signed = [Int8Array, Int16Array, Int32Array].some((type) => stored instanceof type);
  return signed ? [-count / 2, count / 2 - 1] : [0, count - 1];
}

/** In stored units: the values that count, and those among them that stand for no data. */
export interface Validity extends Pick<Field, 'fill' | 'least' | 'greatest'> {
  otherFills: number[];
  /** Whether that leaves out more than the field's own fill and range do. */
  stricter: boolean;
}

export function validityOf(name: string, variable: NetcdfVariable, field: Field): Validity {
  const { stored, scale, offset, fill } = field;
  const [lowest, highest] = limitsOfType(stored);
  const declared = [Math.max(lowest, field.least), Math.min(highest, field.greatest)];
  const ends = rangeOf(name).map((value) => (value - offset) / scale);
  const least = Math.max(declared[0], Math.min(...ends));
  const greatest = Math.min(declared[1], Math.max(...ends));

  // Packed integers may be anything. Only where none is declared is an end of their range a fill.
  const packed = !holdsFloats(stored) && (scale !== 1 || offset !== 0);
  const undeclared = !variable.attribute('_FillValue') && stored.BYTES_PER_ELEMENT > 1;
  const usual = !packed ? USUAL_FILLS : undeclared ? [-32768, highest] : [];
  const otherFills = [...numbersOf(variable, 'missing_value'), ...usual]
    .map((value) => (stored instanceof Float32Array ? Math.fround(value) : value))
    .filter((value) => value !== fill && value >= least && value <= greatest);
  const stricter = least > declared[0] || greatest < declared[1] || otherFills.length > 0;
  // Unsigned and 8-bit types cannot hold the default fill.
  const storable = !(fill < lowest || fill > highest);
  return {
    fill: storable ? fill : (otherFills.at(0) ?? fill),
    least,
    greatest,
    otherFills,
    stricter,
  };
}

/** A field in which only valid values pass. It turns the other fills into its own, in place. */
export function screened(field: Field, { fill, least, greatest, otherFills }: Validity): Field {
  const { stored } = field;
  for (const other of otherFills)
    for (let i = stored.indexOf(other); i >= 0; i = stored.indexOf(other, i + 1)) stored[i] = fill;
  return { ...field, fill, least, greatest };
}
