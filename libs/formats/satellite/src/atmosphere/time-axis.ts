import { isPlaceholder, readTimes, unreadableTime, type NetcdfFile } from '../netcdf';

/** The instants of a CF time axis with so many steps, if the file has one. */
export function readTimeAxis(file: NetcdfFile, steps: number): number[] | undefined {
  const axis = file.variable('time') ?? file.variable('Time');
  if (!axis || isPlaceholder(axis) || axis.shape.length > 1) return undefined;
  if ((axis.shape.at(0) ?? 1) !== steps)
    throw unreadableTime('does not have one value for each map');
  return readTimes(axis);
}
