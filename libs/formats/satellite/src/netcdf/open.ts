import { openClassic } from './classic';
import { openHdf5, type ReadPath } from './hdf5';
import { identify } from './signature';
import type { NetcdfFile } from './types';

/** Opens NetCDF-4 or classic NetCDF, by the file's contents. */
export async function openNetcdf(path: string, readPath: ReadPath = 'auto'): Promise<NetcdfFile> {
  return identify(path) === 'hdf5' ? openHdf5(path, readPath) : openClassic(path);
}

export async function withNetcdf<T>(
  path: string,
  use: (file: NetcdfFile) => T | Promise<T>,
  readPath?: ReadPath,
): Promise<T> {
  const file = await openNetcdf(path, readPath);
  try {
    return await use(file);
  } finally {
    file.close();
  }
}
