// Writes NetCDF-4 a block of values at a time.
import { writeFile } from 'node:fs/promises';
import { crc32 } from 'node:zlib';
import { BadFileError } from '@nearblue/core/errors';
import type { File } from 'h5wasm/node';
import { withNetcdf } from './open';
import { product, type NumericArray, type Region } from './types';
import { attachDimensions, createNetcdf, setAttributes, type AttributesToWrite } from './writing';

export interface VariableLayout {
  name: string;
  Values: new (length: number) => NumericArray;
  dimensions: readonly string[];
  shape: number[];
  /** Left out, it is stored plain. */
  chunks?: number[];
  attributes: AttributesToWrite;
}

export interface FileLayout {
  attributes: AttributesToWrite;
  variables: readonly VariableLayout[];
  deflateLevel: number;
}

export interface Block {
  name: string;
  region: Region;
  values: NumericArray;
}

function createVariable(file: File, variable: VariableLayout, deflateLevel: number) {
  const { name, Values, shape, chunks } = variable;
  // h5wasm makes a dataset only with all of its values, so a large one starts with none and grows.
  const start = chunks ? [0, ...shape.slice(1)] : shape;
  const dataset = file.create_dataset({
    name,
    data: new Values(product(start)),
    shape: start,
    track_order: true,
    ...(chunks && {
      maxshape: shape,
      chunks: chunks.map((length, d) => Math.min(length, shape[d])),
      compression: 'gzip',
      compression_opts: deflateLevel,
    }),
  });
  if (chunks) dataset.resize(shape);
  setAttributes(dataset, variable.attributes);
  return dataset;
}

/** The blocks must cover every variable, since h5wasm cannot set HDF5's fill value. */
export async function writeBlocks(
  path: string,
  { attributes, variables, deflateLevel }: FileLayout,
  blocks: AsyncIterable<Block>,
): Promise<void> {
  // Unlike libhdf5, this says why a file cannot be made.
  await writeFile(path, '');
  const file = await createNetcdf(path);
  const written: { name: string; region: Region; checksum: number }[] = [];
  try {
    setAttributes(file, attributes);
    const made = variables.map((one) => ({
      ...one,
      dataset: createVariable(file, one, deflateLevel),
    }));
    const lengths = variables.flatMap(({ dimensions, shape }) =>
      dimensions.map((name, d) => [name, shape[d]] as const),
    );
    attachDimensions(file, Object.fromEntries(lengths), made);
    for await (const { name, region, values } of blocks) {
      const ranges = region.start.map((first, d): [number, number] => [
        first,
        first + region.count[d],
      ]);
      made.find((one) => one.name === name)?.dataset.write_slice(ranges, values);
      written.push({ name, region, checksum: crc32(values) });
    }
  } finally {
    file.close();
  }
  // h5wasm reports no failed write, as on a full disk, so every block is read back.
  const isWhole = await withNetcdf(path, (stored) =>
    written.every(({ name, region, checksum }) => {
      const values = stored.variable(name)?.read(region);
      return values && crc32(values) === checksum;
    }),
  ).catch(() => false);
  if (!isWhole) throw new BadFileError('it does not read back as written. Check the free space.');
}
