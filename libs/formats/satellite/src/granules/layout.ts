import { BadFileError } from '@nearblue/core/errors';
import type { NetcdfFile, NetcdfVariable } from '../netcdf';

/** A file is sound NetCDF, but is not laid out as OBPG lays its files out. */
export const unlikeObpg = (cause: string) =>
  new BadFileError(`${cause}. Use the file as OBPG made it.`);

export function requireVariable(file: NetcdfFile, path: string): NetcdfVariable {
  const variable = file.variable(path);
  if (!variable) throw unlikeObpg(`it has no variable ${path}`);
  return variable;
}
