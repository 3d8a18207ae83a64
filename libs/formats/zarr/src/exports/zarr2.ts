// Zarr v2, as GDAL from 3.4, zarr.js and old xarray read it.
import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import { promisify } from 'node:util';
import { deflate } from 'node:zlib';
import { VERSION } from '@nearblue/core/assets';
import type { ArrayType, StoredArray } from '../index';
import { bytesOf, DEFLATE_LEVEL, hasNanFill, type Contents, type ExportFormat } from './format';

const DTYPES: Record<ArrayType, string> = {
  float32: '<f4',
  float64: '<f8',
  int32: '<i4',
  uint16: '<u2',
  uint8: '|u1',
};

/** `nearblue` marks an export. It is no attribute, so a dataset that is saved again loses it. */
interface Consolidated {
  metadata: Record<string, object>;
  zarr_consolidated_format: 1;
  nearblue?: string;
}

/** In v2 the fill value is also the mask, so counts and flags have none, and all their chunks. */
const layoutOf = (array: StoredArray) => ({
  zarr_format: 2,
  shape: array.shape,
  chunks: array.chunkShape,
  dtype: DTYPES[array.type],
  order: 'C',
  fill_value: hasNanFill(array) ? 'NaN' : null,
  filters: null,
  compressor: { id: 'zlib', level: DEFLATE_LEVEL },
});

/** GDAL before 3.9 takes the CRS from `_CRS` alone. */
function attributesOf({ attributes, dimensions }: StoredArray, { arrays }: Contents) {
  const wkt = arrays.find(({ name }) => name === attributes.grid_mapping)?.attributes.crs_wkt;
  return { ...attributes, _ARRAY_DIMENSIONS: dimensions, ...(wkt && { _CRS: { wkt } }) };
}

/** Old zarr-python reads metadata as ASCII. */
function writeJson(path: string, value: object): Promise<void> {
  const text = JSON.stringify(value, null, 2).replace(
    /[\u0080-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return writeFile(path, `${text}\n`);
}

async function write(path: string, contents: Contents): Promise<void> {
  const metadata: Consolidated['metadata'] = {
    '.zgroup': { zarr_format: 2 },
    '.zattrs': contents.attributes,
  };
  for (const array of contents.arrays) {
    await mkdir(join(path, array.name), { recursive: true });
    for await (const { index, values, stored } of array.chunks()) {
      if (!stored && hasNanFill(array)) continue;
      const bytes = await promisify(deflate)(bytesOf(values), { level: DEFLATE_LEVEL });
      await writeFile(join(path, array.name, index.join('.') || '0'), bytes);
    }
    metadata[`${array.name}/.zarray`] = layoutOf(array);
    metadata[`${array.name}/.zattrs`] = attributesOf(array, contents);
  }
  for (const [key, value] of Object.entries(metadata)) await writeJson(join(path, key), value);
  const consolidated: Consolidated = { metadata, zarr_consolidated_format: 1, nearblue: VERSION };
  await writeJson(join(path, '.zmetadata'), consolidated);
}

/** What file browsers and GDAL leave in a folder that they open. */
const LEFT_BY_READERS = /(^|\/)(\.DS_Store|Thumbs\.db)$|^pam\.aux\.xml$/;

async function wrote(path: string): Promise<boolean> {
  const text = await readFile(join(path, '.zmetadata'), 'utf8');
  const { metadata, nearblue } = JSON.parse(text) as Consolidated;
  if (!nearblue) return false;
  const isOwn = (key: string) =>
    key === '.zmetadata' ||
    Object.hasOwn(metadata, key.replace(/\/\d+(\.\d+)*$/, '/.zarray')) ||
    LEFT_BY_READERS.test(key);
  const entries = await readdir(path, { recursive: true, withFileTypes: true });
  return entries
    .filter((entry) => !entry.isDirectory())
    .every(({ parentPath, name }) =>
      isOwn(relative(path, join(parentPath, name)).replaceAll(sep, '/')),
    );
}

export const ZARR2: ExportFormat = {
  name: 'zarr2',
  title: 'Zarr v2',
  endings: ['.zarr'],
  write,
  wrote,
};
