import { pick } from './sparse';
import { numbersOf, textOf, type NetcdfVariable, type NumericArray, type Region } from './types';

/** Stored values with the CF rules for reading them. Value `i` is at `i * stride + first`. */
export interface Field {
  stored: NumericArray;
  first: number;
  stride: number;
  scale: number;
  offset: number;
  /** These three are in stored units. */
  fill: number;
  least: number;
  greatest: number;
}

/** What NetCDF itself writes where a variable names no fill value. */
function defaultFill(stored: NumericArray): number {
  if (stored instanceof Int16Array) return -32767;
  if (stored instanceof Int32Array) return -2147483647;
  return 9.969209968386869e36;
}

function asUnsigned(stored: NumericArray): NumericArray {
  if (stored instanceof Int8Array) return new Uint8Array(stored.buffer);
  return stored instanceof Int16Array ? new Uint16Array(stored.buffer) : stored;
}

function fieldOf(variable: NetcdfVariable, signed: NumericArray): Field {
  const number = (name: string) => numbersOf(variable, name).at(0);
  const stored = textOf(variable, '_Unsigned') === 'true' ? asUnsigned(signed) : signed;
  const asStored = (value: number) => {
    if (stored instanceof Float32Array) return Math.fround(value);
    return stored !== signed && value < 0 ? value + 2 ** (8 * stored.BYTES_PER_ELEMENT) : value;
  };
  const range = numbersOf(variable, 'valid_range');
  const least = number('valid_min') ?? range.at(0);
  const greatest = number('valid_max') ?? range.at(1);
  return {
    stored,
    first: 0,
    stride: 1,
    scale: number('scale_factor') ?? 1,
    offset: number('add_offset') ?? 0,
    fill: asStored(number('_FillValue') ?? number('missing_value') ?? defaultFill(signed)),
    least: least === undefined ? -Number.MAX_VALUE : asStored(least),
    greatest: greatest === undefined ? Number.MAX_VALUE : asStored(greatest),
  };
}

export const readField = (variable: NetcdfVariable, region?: Region) =>
  fieldOf(variable, variable.read(region));

/** Only the pixels of a region at some rising indices, one after another. Each has `depth` values. */
export const pickField = (
  variable: NetcdfVariable,
  region: Region,
  indices: Uint32Array,
  depth: number,
) => fieldOf(variable, pick(variable, region, indices, depth));

/** A field of one value a pixel in physical units, with NaN for fill. Its valid range is not applied. */
export function valuesOf({ stored, scale, offset, fill }: Field): Float64Array {
  const values = new Float64Array(stored.length);
  for (let i = 0; i < values.length; i++)
    values[i] = stored[i] === fill ? NaN : stored[i] * scale + offset;
  return values;
}

/** The same for any field of so many pixels, with NaN also outside its valid range. */
export function physicalValues(field: Field, count = field.stored.length): Float32Array {
  const { stored, first, stride, scale, offset, fill, least, greatest } = field;
  const values = new Float32Array(count);
  for (let i = 0; i < count; i++) {
    const value = stored[i * stride + first];
    values[i] =
      value !== fill && value >= least && value <= greatest ? value * scale + offset : NaN;
  }
  return values;
}

export const readValues = (variable: NetcdfVariable, region?: Region) =>
  valuesOf(readField(variable, region));
