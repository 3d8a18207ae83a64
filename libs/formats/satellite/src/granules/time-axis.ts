import type { Interval } from '@nearblue/core/periods';
import { BadFileError } from '@nearblue/core/errors';
import { readTimes, readValues, textOf, type NetcdfFile } from '../netcdf';
import { findCoordinate, type Coordinate } from './coordinates';
import { variablesIn } from './groups';

/** Fifty years of days. */
const MAX_STEPS = 20_000;

export interface TimeAxis {
  timesMs: number[];
  bounds?: Interval[];
  /** Its steps stand for the same days of many years. */
  climatology?: boolean;
}

/** A mapped file's CF time coordinate: a scalar, or a vector that its maps lie along. */
export function findTime(file: NetcdfFile): Coordinate | undefined {
  const variables = variablesIn(file);
  const isUsed = (steps = 1) =>
    steps === 1 ||
    [...variables.values()].some(({ shape }) => shape.length > 2 && shape.includes(steps));
  return findCoordinate(
    variables,
    'time',
    (variable) =>
      variable.shape.length < 2 &&
      / since /i.test(textOf(variable, 'units') ?? '') &&
      isUsed(variable.shape.at(0)),
  );
}

export function readTimeAxis(file: NetcdfFile): TimeAxis | undefined {
  const time = findTime(file);
  if (!time) return undefined;
  const { name, variable } = time;
  const steps = variable.shape.at(0) ?? 1;
  if (steps === 0) throw new BadFileError('its time axis is empty. Select some dates that it has.');
  if (steps > MAX_STEPS)
    throw new BadFileError(
      `it has ${steps} time steps, over the limit of ${MAX_STEPS}. Split it by year.`,
    );
  if (steps === 1 && Number.isNaN(readValues(variable)[0])) return undefined;
  const timesMs = readTimes(variable);
  const bounding = [textOf(variable, 'bounds') ?? [], `${name}_bnds`, `${name}_bounds`]
    .flat()
    .map((path) => file.variable(path))
    .find((found) => found?.shape.join().replace(/^1,/, '') === (steps > 1 ? `${steps},2` : '2'));
  const ends = bounding && readTimes(variable, bounding);
  const bounds = ends && timesMs.map((_, i) => ({ startMs: ends[2 * i], endMs: ends[2 * i + 1] }));
  return {
    timesMs,
    bounds: bounds?.every(({ startMs, endMs }) => endMs > startMs) ? bounds : undefined,
    climatology: textOf(variable, 'climatology') !== undefined,
  };
}
