// A finished product's arrays as they are stored, a chunk at a time.
import { codeOf, InputError } from '@nearblue/core/errors';
import type { AttributeValue, MapVariable } from '@nearblue/jobs';
import { damaged, missing, type Store } from '@nearblue/store';
import * as zarr from 'zarrita';
import { chunkName, type KeyEncoding } from './chunk-keys';
import { decodeChunk, type TileValues } from './chunks';

export type ArrayType = MapVariable['type'] | 'float64';
export type ArrayValues = TileValues | Float64Array;

/** An array's entry in the consolidated metadata. */
export interface ArrayMetadata {
  data_type: ArrayType;
  shape: number[];
  fill_value: number | 'NaN';
  dimension_names?: string[];
  chunk_grid: { configuration: { chunk_shape: number[] } };
  chunk_key_encoding?: KeyEncoding;
  attributes: Record<string, AttributeValue>;
}

export interface Chunk {
  /** Its place among the chunks, in each dimension. */
  index: number[];
  /** Padded to the full chunk shape. */
  values: ArrayValues;
  /** If not, it is all the fill value. */
  stored: boolean;
}

export interface StoredArray {
  name: string;
  type: ArrayType;
  dimensions: string[];
  shape: number[];
  chunkShape: number[];
  attributes: Record<string, AttributeValue>;
  /** Every chunk in row order, each read when it is asked for. */
  chunks(): AsyncGenerator<Chunk, void>;
}

/** An array whose chunks can also be read in any order. */
export interface SeekableArray extends StoredArray {
  /** What an empty cell holds. */
  fill: number;
  /** Padded to the full chunk shape. Nothing, where a map's tile is empty. */
  chunk(index: number[]): Promise<ArrayValues | undefined>;
}

export const isMap = ({ dimensions }: Pick<StoredArray, 'dimensions'>) =>
  dimensions.slice(-2).join() === 'lat,lon';

export const indicesWithin = (counts: readonly number[]) =>
  counts.reduce<number[][]>(
    (indices, count) =>
      indices.flatMap((index) => Array.from({ length: count }, (_, i) => [...index, i])),
    [[]],
  );

async function bytesAt(store: Store, key: string): Promise<Uint8Array | undefined> {
  try {
    return await store.get(key);
  } catch (error) {
    const code = codeOf(error);
    if (code !== 'EACCES' && code !== 'EISDIR') throw error;
    throw new InputError(`Cannot read ${store.locate(key)} (${code}). Make it a readable file.`);
  }
}

/** The bytes are fetched apart from this, so that an outage is never taken for damage. */
async function decode(metadata: ArrayMetadata, index: number[], bytes: Uint8Array | undefined) {
  const source = {
    get: (path: string) => (path === '/zarr.json' ? Buffer.from(JSON.stringify(metadata)) : bytes),
  };
  const array = await zarr.open.v3(zarr.root(source), { kind: 'array' });
  return (await array.getChunk(index)).data as ArrayValues;
}

export function storedArray(
  store: Store,
  folder: string,
  name: string,
  metadata: ArrayMetadata,
): SeekableArray {
  const { data_type: type, shape, dimension_names: dimensions = [], attributes } = metadata;
  const chunkShape = metadata.chunk_grid.configuration.chunk_shape;
  const size = chunkShape.reduce((a, b) => a * b, 1);
  const keyAt = (index: number[]) =>
    `${folder}/${chunkName(name, index, metadata.chunk_key_encoding)}`;
  async function valuesOf(index: number[], bytes: Uint8Array | undefined) {
    const decoding =
      bytes && isMap({ dimensions }) && type !== 'float64'
        ? decodeChunk(bytes, type, size)
        : decode(metadata, index, bytes);
    const values = await decoding.catch(() => undefined);
    if (values?.length !== size) throw damaged(store, keyAt(index), 'it cannot be decoded');
    return values;
  }
  async function* chunks() {
    for (const index of indicesWithin(shape.map((n, d) => Math.ceil(n / chunkShape[d])))) {
      const bytes = await bytesAt(store, keyAt(index));
      // Only a map's empty tiles and the scalar `crs` are left unwritten.
      if (!bytes && shape.length > 0 && !isMap({ dimensions })) throw missing(store, keyAt(index));
      yield { index, values: await valuesOf(index, bytes), stored: bytes !== undefined };
    }
  }
  async function chunk(index: number[]) {
    const bytes = await bytesAt(store, keyAt(index));
    return bytes && valuesOf(index, bytes);
  }
  const fill = Number(metadata.fill_value);
  return { name, type, dimensions, shape, chunkShape, attributes, fill, chunks, chunk };
}
