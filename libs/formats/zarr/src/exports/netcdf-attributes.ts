// JSON's numbers have no type, and NetCDF's must.
import type { AttributesToWrite, VariableLayout } from '@nearblue/satellite/netcdf';
import type { StoredArray } from '../index';
import type { Contents } from './format';

type Described = Pick<StoredArray, 'name' | 'type' | 'dimensions' | 'shape' | 'attributes'>;

export const TYPED_ARRAYS = {
  float32: Float32Array,
  float64: Float64Array,
  int32: Int32Array,
  uint16: Uint16Array,
  uint8: Uint8Array,
};

/** CF asks that these have their variable's type. */
const LIKE_THE_VARIABLE = /^(_FillValue|flag_(masks|values)|valid_(min|max|range))$/;

function typed(name: string, value: unknown, owner?: Described): AttributesToWrite[string] {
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

export const netcdfAttributes = (attributes: Contents['attributes'], owner?: Described) =>
  Object.fromEntries(
    Object.entries(attributes).map(([name, value]) => [name, typed(name, value, owner)]),
  );

/** Every value of a count, a flag or an axis is real, so only chunked floats have a fill value. */
export function netcdfLayout(array: Described, chunks?: number[]): VariableLayout {
  const fill = chunks && array.type === 'float32' && { _FillValue: NaN };
  const attributes = netcdfAttributes({ ...fill, ...array.attributes }, array);
  return { ...array, Values: TYPED_ARRAYS[array.type], chunks, attributes };
}
