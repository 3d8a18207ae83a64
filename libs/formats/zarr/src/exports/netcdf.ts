// NetCDF-4, with the product's tiles as its chunks.
import { writeFile } from 'node:fs/promises';
import { VERSION } from '@nearblue/core/assets';
import { BadFileError } from '@nearblue/core/errors';
import {
  attachDimensions,
  createNetcdf,
  setAttributes,
  textOf,
  withNetcdf,
  type Region,
} from '@nearblue/satellite/netcdf';
import { tagOf } from '@nearblue/store';
import { isMap, type ArrayValues, type Chunk, type StoredArray } from '../index';
import type { Dataset, File } from 'h5wasm/node';
import { bytesOf, DEFLATE_LEVEL, type Contents, type ExportFormat } from './format';
import { netcdfAttributes, TYPED_ARRAYS, variableAttributes } from './netcdf-attributes';

/** Marks an export. netCDF names a file's writer in this hidden attribute, so a copy that is saved again loses it. */
const WRITER = 'version=2,nearblue=';

interface Block {
  name: string;
  region: Region;
  tag: string;
}

function createVariable(file: File, array: StoredArray): Dataset {
  const { name, shape, chunkShape } = array;
  // h5wasm makes a dataset only with all of its values, so a map starts with none and grows.
  const start = isMap(array) ? [0, ...shape.slice(1)] : shape;
  const dataset = file.create_dataset({
    name,
    data: new TYPED_ARRAYS[array.type](start.reduce((a, b) => a * b, 1)),
    shape: start,
    track_order: true,
    ...(isMap(array) && {
      maxshape: shape,
      chunks: chunkShape.map((length, d) => Math.min(length, shape[d])),
      compression: 'gzip',
      compression_opts: DEFLATE_LEVEL,
    }),
  });
  if (isMap(array)) dataset.resize(shape);
  setAttributes(dataset, variableAttributes(array));
  return dataset;
}

/** A chunk less its padding. */
function crop(array: StoredArray, { index, values }: Chunk): [Region, ArrayValues] {
  const { shape, chunkShape } = array;
  const start = index.map((i, d) => i * chunkShape[d]);
  const count = start.map((first, d) => Math.min(chunkShape[d], shape[d] - first));
  const [rows = 1, width = 1, stride = 1] = [count.at(-2), count.at(-1), chunkShape.at(-1)];
  const [layers = 1, layerRows = 1] = [count.at(-3), chunkShape.at(-2)];
  const cropped = new TYPED_ARRAYS[array.type](layers * rows * width);
  for (let row = 0; row < layers * rows; row++) {
    const from = (Math.floor(row / rows) * layerRows + (row % rows)) * stride;
    cropped.set(values.subarray(from, from + width), row * width);
  }
  return [{ start, count }, cropped];
}

/** h5wasm cannot set HDF5's fill value, so the empty tiles are written too. */
async function writeValues(dataset: Dataset, array: StoredArray): Promise<Block[]> {
  const blocks: Block[] = [];
  for await (const chunk of array.chunks()) {
    const [region, values] = crop(array, chunk);
    const ranges = region.start.map((first, d): [number, number] => [
      first,
      first + region.count[d],
    ]);
    dataset.write_slice(ranges, values);
    blocks.push({ name: array.name, region, tag: tagOf(bytesOf(values)) });
  }
  return blocks;
}

/** h5wasm reports no failed write, as on a full disk, so every block is read back. */
async function checkValues(path: string, blocks: readonly Block[]): Promise<void> {
  const isWhole = await withNetcdf(path, (file) =>
    blocks.every(({ name, region, tag }) => {
      const values = file.variable(name)?.read(region);
      return values && tagOf(bytesOf(values)) === tag;
    }),
  ).catch(() => false);
  if (!isWhole) throw new BadFileError('it does not read back as written. Check the free space.');
}

async function write(path: string, { attributes, arrays }: Contents): Promise<void> {
  // Unlike libhdf5, this says why a file cannot be made.
  await writeFile(path, '');
  const file = await createNetcdf(path);
  const blocks: Block[] = [];
  try {
    setAttributes(file, { ...netcdfAttributes(attributes), _NCProperties: WRITER + VERSION });
    const variables = arrays.map((array) => ({ ...array, dataset: createVariable(file, array) }));
    const lengths = arrays.flatMap(({ dimensions, shape }) =>
      dimensions.map((name, d) => [name, shape[d]] as const),
    );
    attachDimensions(file, Object.fromEntries(lengths), variables);
    for (const array of variables) blocks.push(...(await writeValues(array.dataset, array)));
  } finally {
    file.close();
  }
  await checkValues(path, blocks);
}

export const NETCDF: ExportFormat = {
  name: 'netcdf',
  title: 'NetCDF-4',
  endings: ['.nc', '.nc4'],
  write,
  wrote: (path) =>
    withNetcdf(path, (file) => textOf(file, '_NCProperties')?.startsWith(WRITER) ?? false),
};
