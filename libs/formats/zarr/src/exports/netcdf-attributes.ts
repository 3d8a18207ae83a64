// JSON's numbers have no type, and NetCDF's must.
import type { AttributesToWrite } from '@nearblue/satellite/netcdf';
import type { StoredArray } from '../index';
import { hasNanFill, type Contents } from './format';

export const TYPED_ARRAYS = {
  float32: Float32Array,
  float64: Float64Array,
  int32: Int32Array,
  uint16: Uint16Array,
  uint8: Uint8Array,
};

/** CF asks that these have their variable's type. */
const LIKE_THE_VARIABLE = /^(_FillValue|flag_(masks|values)|valid_(min|max|range))$/;

function typed(name: string, value: unknown, owner?: StoredArray): AttributesToWrite[string] {
  if (typeof value === 'string') return value;
  const numbers = [value].flat();
  if (numbers.length === 0 || !numbers.every((item) => typeof item === 'number'))
    return JSON.stringify(value);
  if (owner && LIKE_THE_VARIABLE.test(name)) return new TYPED_ARRAYS[owner.type](numbers);
  const fitInt32 = numbers.every((number) => number === (number | 0));
  // CF gives a grid mapping's numbers as doubles, though the ellipsoid's axis is whole.
  const isWhole = fitInt32 && !owner?.attributes.grid_mapping_name;
  return isWhole ? Int32Array.from(numbers) : Float64Array.from(numbers);
}

export const netcdfAttributes = (attributes: Contents['attributes'], owner?: StoredArray) =>
  Object.fromEntries(
    Object.entries(attributes).map(([name, value]) => [name, typed(name, value, owner)]),
  );

export const variableAttributes = (array: StoredArray) =>
  netcdfAttributes({ ...(hasNanFill(array) && { _FillValue: NaN }), ...array.attributes }, array);
