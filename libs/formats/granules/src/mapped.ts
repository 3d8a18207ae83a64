import type { Axis } from '@nearblue/grid';
import { BadFileError } from '@nearblue/errors';
import { readValues, textOf, type NetcdfFile, type NetcdfVariable } from '@nearblue/netcdf';
import { unlikeObpg } from './layout';
import { findPlanes, type Plane } from './planes';

/** 1 km cells round the equator come to 43,200. */
const MAX_AXIS_LENGTH = 100_000;

export interface MappedGrid {
  lat: Axis;
  lon: Axis;
  planes: Map<string, Plane>;
}

interface Coordinate {
  name: string;
  variable: NetcdfVariable;
}

function findCoordinate(file: NetcdfFile, kind: 'latitude' | 'longitude'): Coordinate | undefined {
  const vectors = file.list('').flatMap((name) => {
    const variable = file.variable(name);
    // NetCDF-4 stores a dimension without coordinates as a placeholder variable.
    const real =
      variable?.shape.length === 1 &&
      !textOf(variable, 'NAME')?.startsWith('This is a netCDF dimension');
    return real ? [{ name, variable }] : [];
  });
  return (
    vectors.find(({ name }) => [kind, kind.slice(0, 3)].includes(name.toLowerCase())) ??
    vectors.find(({ variable }) => textOf(variable, 'standard_name') === kind)
  );
}

export function hasCoordinates(file: NetcdfFile): boolean {
  return Boolean(findCoordinate(file, 'latitude') && findCoordinate(file, 'longitude'));
}

function axisOf({ name, variable }: Coordinate): Axis {
  const [length] = variable.shape;
  if (length > MAX_AXIS_LENGTH) {
    throw new BadFileError(
      `its ${name} has ${length} values, over the limit of ${MAX_AXIS_LENGTH}. Use a coarser file.`,
    );
  }
  const values = readValues(variable);
  // A subset across the date line may jump from 180 to -180.
  for (let i = 1; i < length; i++) values[i] += 360 * Math.round((values[i - 1] - values[i]) / 360);
  const [first, step] = [values[0], (values[length - 1] - values[0]) / (length - 1)];
  const even = values.every(
    (value, i) => Math.abs(value - first - i * step) < 0.05 * Math.abs(step),
  );
  if (length === 0 || !Number.isFinite(first) || (length > 1 && !even))
    throw unlikeObpg(`its ${name} is not evenly spaced`);
  return { first, step, length };
}

/** A mapped file's grid, from its coordinates: the attributes of a subset still describe the globe. */
export function openMapped(file: NetcdfFile): MappedGrid {
  const latitude = findCoordinate(file, 'latitude');
  const longitude = findCoordinate(file, 'longitude');
  if (!latitude || !longitude) throw unlikeObpg('it has no latitude and longitude');
  const [lat, lon] = [axisOf(latitude), axisOf(longitude)];
  if (lat.length === 1 && lon.length === 1)
    throw new BadFileError('it holds one cell, whose size is unknown. Cut a larger piece.');
  if (lat.length === 1) lat.step = -Math.abs(lon.step);
  if (lon.length === 1) lon.step = Math.abs(lat.step);

  const planes = findPlanes(file, '', lat.length, lon.length);
  // In a square file, only the names of the dimensions show that it was transposed.
  const transposed = ({ variable }: Plane) => {
    const dimensions = variable.dimensions();
    return (
      dimensions.includes(longitude.name) &&
      dimensions.indexOf(longitude.name) < dimensions.indexOf(latitude.name)
    );
  };
  if (planes.size === 0 || (lat.length === lon.length && [...planes.values()].some(transposed))) {
    throw unlikeObpg('it has no variable that is one map with the dimensions (lat, lon)');
  }
  return { lat, lon, planes };
}
