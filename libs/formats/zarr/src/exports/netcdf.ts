// NetCDF-4, with the product's tiles as its chunks.
import { VERSION } from '@nearblue/core/assets';
import { textOf, withNetcdf, writeBlocks, type Block } from '@nearblue/satellite/netcdf';
import { isMap, type Chunk, type StoredArray } from '../index';
import { DEFLATE_LEVEL, type Contents, type ExportFormat } from './format';
import { netcdfAttributes, netcdfLayout, TYPED_ARRAYS } from './netcdf-attributes';

/** Marks an export. netCDF names a file's writer in this hidden attribute, so a copy that is saved again loses it. */
const WRITER = 'version=2,nearblue=';

/** A chunk less its padding. */
function crop(array: StoredArray, { index, values }: Chunk): Block {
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
  return { name: array.name, region: { start, count }, values: cropped };
}

async function* blocksOf(arrays: readonly StoredArray[]) {
  for (const array of arrays) for await (const chunk of array.chunks()) yield crop(array, chunk);
}

/** CF has no names with a colon, and the bounds of an axis take its units. */
function inCf<Own extends Pick<Contents, 'attributes'> & { name?: string }>(owner: Own): Own {
  const dropped = owner.name === 'time_bnds' ? /^(units|calendar)$/ : /^proj:/;
  const kept = Object.entries(owner.attributes).filter(([name]) => !dropped.test(name));
  return { ...owner, attributes: Object.fromEntries(kept) };
}

function write(path: string, contents: Contents): Promise<void> {
  const { attributes, arrays } = inCf(contents);
  const layout = {
    attributes: {
      ...netcdfAttributes(attributes),
      history: `Exported by nearblue ${VERSION}`,
      _NCProperties: WRITER + VERSION,
    },
    variables: arrays.map((one) =>
      netcdfLayout(inCf(one), isMap(one) ? one.chunkShape : undefined),
    ),
    deflateLevel: DEFLATE_LEVEL,
  };
  return writeBlocks(path, layout, blocksOf(arrays));
}

export const NETCDF: ExportFormat = {
  name: 'netcdf',
  title: 'NetCDF-4',
  endings: ['.nc', '.nc4'],
  write,
  wrote: (path) =>
    withNetcdf(path, (file) => textOf(file, '_NCProperties')?.startsWith(WRITER) ?? false),
};
