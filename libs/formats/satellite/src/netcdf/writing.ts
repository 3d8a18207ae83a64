// What makes an HDF5 file NetCDF-4.
import type { Dataset, File, Group } from 'h5wasm/node';
import { loadH5wasm } from './h5wasm';
import type { NumericArray } from './types';

export type AttributesToWrite = Record<string, string | NumericArray>;

export function setAttributes(owner: Group | Dataset, attributes: AttributesToWrite = {}): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'string')
      owner.create_attribute(name, value, [], `S${Math.max(1, Buffer.byteLength(value))}`);
    else owner.create_attribute(name, value);
  }
}

/** A new file, which HDF5 1.8 and later can read. The caller closes it. */
export async function createNetcdf(path: string): Promise<File> {
  const h5 = await loadH5wasm();
  const file = new h5.File(path, 'w', { track_order: true, libver: ['earliest', 'v108'] });
  if (file.file_id < 0n) throw new Error(`Cannot write ${path}`);
  return file;
}

/** Gives each dimension a scale: the root variable of its name, or else netCDF's placeholder. */
export function attachDimensions(
  file: File,
  lengths: Record<string, number>,
  variables: readonly { dataset: Dataset; dimensions: readonly string[] }[],
): void {
  for (const [name, length] of Object.entries(lengths)) {
    const coordinate = variables.find(({ dataset }) => dataset.path === `/${name}`)?.dataset;
    const placeholder = `This is a netCDF dimension but not a netCDF variable.${String(length).padStart(10)}`;
    (coordinate ?? file.create_dataset({ name, data: new Float32Array(length) })).make_scale(
      coordinate ? name : placeholder,
    );
  }
  for (const { dataset, dimensions } of variables) {
    if (Object.hasOwn(lengths, dataset.path.slice(1))) continue;
    dimensions.forEach((name, d) => dataset.attach_scale(d, `/${name}`));
  }
}
