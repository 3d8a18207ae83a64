import { BadFileError } from '@nearblue/core/errors';
import type { NetcdfFile, NetcdfVariable } from '../netcdf';
import { axesOf, AXIS_NAMES, unlikePublished, type Axes } from './axes';
import { nameOf } from './variables';

/** A global 4 km map has 37 million cells, and a month of MERRA-2's hours has 155 million values. */
const MAX_CELLS = 50e6;
const MAX_STEPS = 744;
const MAX_VALUES = 200e6;

/** Where a variable's maps lie, and which of its dimensions is which. */
export interface Layout extends Axes {
  latAt: number;
  lonAt: number;
  /** -1 if there is only one map. */
  timeAt: number;
  steps: number;
}

function checkSize(variable: NetcdfVariable, cells: number, steps: number): void {
  const refuse = (size: string, limit: string) =>
    new BadFileError(
      `its ${nameOf(variable)} has ${size}, over the limit of ${limit}. Use a coarser or a shorter file.`,
    );
  if (cells > MAX_CELLS) throw refuse(`${cells} cells`, `${MAX_CELLS / 1e6} million`);
  if (steps > MAX_STEPS) throw refuse(`${steps} time steps`, String(MAX_STEPS));
  if (cells * steps > MAX_VALUES)
    throw refuse(`${cells * steps} values`, `${MAX_VALUES / 1e6} million`);
}

export function layoutOf(file: NetcdfFile, variable: NetcdfVariable, grid?: string): Layout {
  const { shape } = variable;
  const axes = axesOf(file, variable, grid);
  const dimensions = variable.dimensions();
  const place = (kind: keyof Axes, taken = -1) => {
    // Converters from HDF4 add the grid's name to a dimension's, as in `YDim:mod08`.
    const named = dimensions.findIndex(
      (name) =>
        name !== undefined &&
        (name === axes[kind].dimension || AXIS_NAMES[kind].includes(name.split(/[:_]/)[0])),
    );
    if (named >= 0) return named;
    return shape.findLastIndex((length, d) => length === axes[kind].length && d !== taken);
  };
  const lonAt = place('lon');
  const latAt = place('lat', lonAt);
  const others = shape.flatMap((length, d) =>
    d === latAt || d === lonAt || length === 1 ? [] : d,
  );
  const timeAt = others.at(0) ?? -1;
  const steps = timeAt < 0 ? 1 : shape[timeAt];
  const fits = shape[latAt] === axes.lat.length && shape[lonAt] === axes.lon.length;
  const overTime = timeAt < 0 || /time/i.test(dimensions[timeAt] ?? 'time');
  if (!fits || latAt === lonAt || others.length > 1 || !overTime || shape.includes(0))
    throw unlikePublished(`its ${nameOf(variable)} is not a map by latitude and longitude`);
  checkSize(variable, axes.lat.length * axes.lon.length, steps);
  return { ...axes, latAt, lonAt, timeAt, steps };
}
