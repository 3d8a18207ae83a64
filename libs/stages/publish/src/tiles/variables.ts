import { InputError } from '@nearblue/core/errors';
import { zarrFolder, type Version } from '@nearblue/jobs';
import type { Cells } from '@nearblue/jobs/api';
import { damaged, type Store } from '@nearblue/store';
import { isMap, openArrays, type ArrayValues, type SeekableArray } from '@nearblue/zarr';

/** Flags and the like, whose mean would mean nothing. */
export const isCategorical = ({ attributes }: Pick<SeekableArray, 'attributes'>) =>
  'flag_meanings' in attributes;

export const sizeOf = ({ shape: [, height, width] }: SeekableArray) => ({ height, width });

/** A version's attributes, and every map that its metadata lists. */
export async function mapsOf(store: Store, version: Version) {
  const { attributes, arrays } = await openArrays(store, zarrFolder(version));
  const maps = arrays.filter(isMap);
  if (maps.length === 0)
    throw damaged(store, `${zarrFolder(version)}/zarr.json`, 'it is missing or lists no map');
  return { attributes, maps };
}

/** The name is looked up, and so never becomes part of a key unless the product has it. */
export function mapNamed(maps: readonly SeekableArray[], variable: string): SeekableArray {
  const map = maps.find(({ name }) => name === variable);
  if (map) return map;
  const names = maps.map(({ name }) => name).join(', ');
  throw new InputError(`This product has no variable "${variable}". Choose one of ${names}.`);
}

/** One step of an array along its first dimension, as a map. An array with no such dimension is one already. */
export function sliceOf(array: SeekableArray, step: number): SeekableArray {
  const [height, width] = array.chunkShape.slice(-2);
  const [size, depth] = [height * width, array.shape.length > 2 ? array.chunkShape[0] : 0];
  return {
    ...array,
    shape: [1, ...array.shape.slice(-2)],
    chunkShape: [1, height, width],
    async chunk([, ...index]) {
      if (depth === 0) return array.chunk(index);
      const values = await array.chunk([Math.floor(step / depth), ...index]);
      return values?.subarray((step % depth) * size, ((step % depth) + 1) * size);
    },
  };
}

/** The map of flags that says where a variable is doubtful, if it has one. */
export function flagsFor(maps: readonly SeekableArray[], map: SeekableArray) {
  if (isCategorical(map)) return undefined;
  return maps.find(({ name }) => name === `${map.name}_flags` || name === 'flags');
}

/** A map with only its cells that have no flag, or only those that have one. */
export function screened(map: SeekableArray, flags: SeekableArray, cells: Cells): SeekableArray {
  return {
    ...map,
    async chunk(index) {
      const [values, bits] = await Promise.all([map.chunk(index), flags.chunk(index)]);
      const isKept = (i: number) => (bits?.[i] ?? flags.fill) > 0 === (cells === 'flagged');
      return values && asFloats(values, map.fill).map((value, i) => (isKept(i) ? value : NaN));
    },
  };
}

/** With NaN for the fill value. */
export function asFloats(values: ArrayValues, fill = NaN): Float32Array {
  if (values instanceof Float32Array) return values;
  const floats = new Float32Array(values);
  for (let i = 0; i < floats.length; i++) if (floats[i] === fill) floats[i] = NaN;
  return floats;
}
