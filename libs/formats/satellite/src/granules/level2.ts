import { BadFileError } from '@nearblue/core/errors';
import { readValues, viewOf, type NetcdfFile, type NetcdfVariable } from '../netcdf';
import { DAY_MS, dayOf, type Interval } from '@nearblue/core/periods';
import { findPosition } from './coordinates';
import { variablesIn } from './groups';
import { unlikeObpg } from './layout';
import { isMapped } from './mapped';
import { findPlanes, orient, type GridDimensions, type Plane } from './planes';

const SWATH_GROUP = 'geophysical_data';
/** A whole VIIRS granule, the largest of OBPG's, has about 10 million. */
const MAX_SWATH_PIXELS = 50e6;

export interface Swath {
  lines: number;
  pixels: number;
  latitude: NetcdfVariable;
  longitude: NetcdfVariable;
  planes: Map<string, Plane>;
  flags(): NetcdfVariable;
}

function findPixels(file: NetcdfFile) {
  const within = (group: string) =>
    findPosition(variablesIn(file, group), ({ shape }) => shape.length > 1);
  return within('navigation_data') ?? within(SWATH_GROUP);
}

export const hasSwathGroups = (file: NetcdfFile) => file.list(SWATH_GROUP).length > 0;

/** Whether a file without groups has a position for each pixel, and OBPG's flags or reflectance. */
export function isFlatSwath(file: NetcdfFile): boolean {
  const names = [...variablesIn(file, SWATH_GROUP).keys()];
  // A map may have a position for each cell too, beside its axes.
  const marked =
    names.includes('l2_flags') ||
    (names.some((name) => /^Rrs(_\d+)?$/.test(name)) && !isMapped(file));
  return marked && findPixels(file) !== undefined;
}

/** Scan lines come first, whatever the order of the latitude's dimensions. */
function dimensionsOf(latitude: NetcdfVariable): GridDimensions {
  const all = [...latitude.shape.keys()];
  const long = all.filter((d) => latitude.shape[d] > 1);
  const image = viewOf(latitude, long.length === 2 ? long : all.slice(-2));
  const [first, second] = image.dimensions().map((name, d) => ({ name, length: image.shape[d] }));
  return /line|scan/i.test(second.name ?? '') && !/pixel/i.test(second.name ?? '')
    ? { rows: second, columns: first }
    : { rows: first, columns: second };
}

export function openSwath(file: NetcdfFile): Swath {
  const position = findPixels(file);
  if (!position) throw unlikeObpg('it has no latitude and longitude for each pixel');
  const grid = dimensionsOf(position.latitude.variable);
  const [latitude, longitude] = Object.values(position).map(({ variable }) =>
    orient(variable, grid),
  );
  const variables = new Map(variablesIn(file, SWATH_GROUP));
  for (const { name } of Object.values(position)) variables.delete(name);
  const planes = findPlanes(file, variables, grid);
  if (planes.size === 0 || !latitude || !longitude)
    throw unlikeObpg('its latitude and longitude do not give one position for each pixel');
  const [lines, pixels] = latitude.shape;
  if (lines * pixels > MAX_SWATH_PIXELS) {
    throw new BadFileError(
      `it has ${lines} x ${pixels} pixels, over the limit of 50 million. Cut it into parts.`,
    );
  }
  const flags = () => {
    const stored = variables.get('l2_flags');
    if (!stored) throw unlikeObpg('it has no variable l2_flags');
    const variable = orient(stored, grid);
    if (!variable) throw unlikeObpg('its l2_flags do not match its pixels');
    return variable;
  };
  return { lines, pixels, latitude, longitude, planes, flags };
}

/** When each scan line was taken, with NaN for one that does not say. */
export function scanTimes(file: NetcdfFile): Float64Array {
  const variables = variablesIn(file, 'scan_line_attributes');
  const [year, day, msec] = ['year', 'day', 'msec'].map((name) => variables.get(name));
  if (!year || !day || !msec) return new Float64Array();
  const [years, days, msecs] = [year, day, msec].map((variable) => readValues(variable));
  return years.map((value, line) =>
    value > 1970 && msecs[line] >= 0 ? dayOf(value, 1, days[line]) * DAY_MS + msecs[line] : NaN,
  );
}

/** When the first and the last scan line were taken. Extracts keep the whole granule's attributes. */
export function scanInterval(file: NetcdfFile): Interval | undefined {
  const times = scanTimes(file).filter(Number.isFinite);
  return times.length > 0
    ? { startMs: times[0], endMs: Math.max(times[0], times[times.length - 1]) }
    : undefined;
}
