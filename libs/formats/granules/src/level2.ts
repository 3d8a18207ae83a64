import { BadFileError } from '@nearblue/errors';
import { readValues, type NetcdfFile, type NetcdfVariable } from '@nearblue/netcdf';
import { DAY_MS, dayOf } from '@nearblue/periods';
import { requireVariable, unlikeObpg } from './layout';
import { findPlanes, type Plane } from './planes';

export const SWATH_GROUP = 'geophysical_data';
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

export interface Interval {
  startMs: number;
  endMs: number;
}

export function openSwath(file: NetcdfFile): Swath {
  const latitude = requireVariable(file, 'navigation_data/latitude');
  const longitude = requireVariable(file, 'navigation_data/longitude');
  const [lines, pixels] = latitude.shape;
  if (lines * pixels > MAX_SWATH_PIXELS) {
    throw new BadFileError(
      `it has ${lines} x ${pixels} pixels, over the limit of 50 million. Cut it into parts.`,
    );
  }
  const planes = findPlanes(file, SWATH_GROUP, lines, pixels);
  const fits = (variable: NetcdfVariable) => variable.shape.join() === `${lines},${pixels}`;
  if (planes.size === 0 || !fits(latitude) || !fits(longitude)) {
    throw unlikeObpg('its latitude and longitude do not give one position for each pixel');
  }
  const flags = () => {
    const variable = requireVariable(file, `${SWATH_GROUP}/l2_flags`);
    if (!fits(variable)) throw unlikeObpg('its l2_flags do not match its pixels');
    return variable;
  };
  return { lines, pixels, latitude, longitude, planes, flags };
}

/** When each scan line was taken, with NaN for one that does not say. */
export function scanTimes(file: NetcdfFile): Float64Array {
  const [year, day, msec] = ['year', 'day', 'msec'].map((name) =>
    file.variable(`scan_line_attributes/${name}`),
  );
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
