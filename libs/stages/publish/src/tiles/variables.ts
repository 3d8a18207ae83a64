import { InputError } from '@nearblue/core/errors';
import { zarrFolder, type Version } from '@nearblue/jobs';
import { damaged, type Store } from '@nearblue/store';
import { isMap, openArrays, type SeekableArray } from '@nearblue/zarr';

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
