import type { Axis } from '@nearblue/core/grid';
import { BadFileError } from '@nearblue/core/errors';
import { readValues, type NetcdfFile } from '../netcdf';
import { dimensionOf, findPosition, type Coordinate } from './coordinates';
import { variablesIn } from './groups';
import { unlikeObpg } from './layout';
import { findPlanes, type Plane } from './planes';
import { findTime } from './time-axis';

/** 1 km cells round the equator come to 43,200. */
const MAX_AXIS_LENGTH = 100_000;

export interface MappedGrid {
  lat: Axis;
  lon: Axis;
  planes: Map<string, Plane>;
}

const findAxes = (file: NetcdfFile) =>
  findPosition(variablesIn(file), ({ shape }) => shape.length === 1);

/** Positions along one dimension are those of scan lines or of stations. */
export function isMapped(file: NetcdfFile): boolean {
  const axes = findAxes(file);
  return axes !== undefined && dimensionOf(axes.latitude).name !== dimensionOf(axes.longitude).name;
}

function requireAxes(file: NetcdfFile) {
  const axes = findAxes(file);
  if (!axes) throw unlikeObpg('it has no latitude and longitude');
  return axes;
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

/** The maps of one of a file's time steps. */
export function mappedPlanes(file: NetcdfFile, step = 0): Map<string, Plane> {
  const { latitude, longitude } = requireAxes(file);
  const [variables, time] = [variablesIn(file), findTime(file)];
  const planes = findPlanes(file, variables, {
    rows: dimensionOf(latitude),
    columns: dimensionOf(longitude),
    time: time && time.variable.shape[0] > 1 ? { ...dimensionOf(time), step } : undefined,
  });
  if (planes.size > 0) return planes;
  throw new BadFileError(
    'it has no variable that is a map by latitude and longitude. Give any further dimension a CF time coordinate, or select one index of it.',
  );
}

/** A mapped file's grid, from its coordinates: the attributes of a subset still describe the globe. */
export function openMapped(file: NetcdfFile, step?: number): MappedGrid {
  const { latitude, longitude } = requireAxes(file);
  const [lat, lon] = [axisOf(latitude), axisOf(longitude)];
  if (lat.length === 1 && lon.length === 1)
    throw new BadFileError('it holds one cell, whose size is unknown. Cut a larger piece.');
  if (lat.length === 1) lat.step = -Math.abs(lon.step);
  if (lon.length === 1) lon.step = Math.abs(lat.step);
  return { lat, lon, planes: mappedPlanes(file, step) };
}
