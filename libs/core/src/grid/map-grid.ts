import { InputError } from '../errors';

/** Rows of the global grid from pole to pole. It has twice as many columns. */
export const GLOBAL_ROWS = { '4km': 4320, '9km': 2160, '0.1deg': 1800, '1deg': 180 } as const;
export type Resolution = keyof typeof GLOBAL_ROWS;
export const RESOLUTIONS = Object.keys(GLOBAL_ROWS) as Resolution[];

/** West, south, east, north in degrees. East is past 180 for a box across the date line. */
export type Bbox = readonly [west: number, south: number, east: number, north: number];

/** A rectangle of rows and columns. */
export interface Window {
  top: number;
  left: number;
  height: number;
  width: number;
}

/** Whole cells of OBPG's global map, whose row 0 is in the north and column 0 at 180 W. */
export interface MapGrid extends Window {
  resolution: Resolution;
}

/** Reads `W,S,E,N`. Longitudes may run from 0 to 360, and W above E crosses the date line. */
export function parseBbox(text: string): Bbox {
  const fields = text.split(',').map((field) => (field.trim() === '' ? NaN : Number(field)));
  const refuse = (cause: string) =>
    new InputError(`--bbox ${text}: ${cause}. Give W,S,E,N in degrees, such as -98,18,-80,31.`);
  if (fields.length !== 4 || !fields.every(Number.isFinite)) throw refuse('not four numbers');
  const [west, south, east, north] = fields;
  if (south < -90 || north > 90) throw refuse('latitudes lie between -90 and 90');
  if (south >= north) throw refuse('south must be less than north');
  if (Math.min(west, east) < -180 || Math.max(west, east) > 360) {
    throw refuse('longitudes lie between -180 and 360');
  }
  const width = east >= west ? east - west : east - west + 360;
  if (width <= 0 || width > 360) throw refuse('the box must be between 0 and 360 degrees wide');
  const start = west >= 180 ? west - 360 : west;
  return [start, south, start + width, north];
}

/** The cells of the global grid that a box touches. */
export function mapGrid(resolution: Resolution, bbox: Bbox = [-180, -90, 180, 90]): MapGrid {
  const [west, south, east, north] = bbox;
  const perDegree = GLOBAL_ROWS[resolution] / 180;
  // An edge typed on a cell boundary must not pick up the next cell through rounding.
  const slack = 1e-6;
  const top = Math.min(Math.floor((90 - north) * perDegree + slack), 180 * perDegree - 1);
  const left = Math.floor((west + 180) * perDegree + slack);
  const height = Math.max(1, Math.ceil((90 - south) * perDegree - slack) - top);
  const width = Math.max(1, Math.ceil((east + 180) * perDegree - slack) - left);
  return { resolution, top, left, height, width: Math.min(width, 360 * perDegree) };
}

export function stepDeg({ resolution }: MapGrid): number {
  return 180 / GLOBAL_ROWS[resolution];
}

/** Cell centres, north to south. */
export function latitudes(grid: MapGrid): Float64Array {
  const rows = GLOBAL_ROWS[grid.resolution];
  return Float64Array.from(
    { length: grid.height },
    (_, i) => (90 * (rows - 1 - 2 * (grid.top + i))) / rows,
  );
}

/** Cell centres, west to east. They keep rising past 180 across the date line. */
export function longitudes(grid: MapGrid): Float64Array {
  const rows = GLOBAL_ROWS[grid.resolution];
  return Float64Array.from(
    { length: grid.width },
    (_, j) => (90 * (2 * (grid.left + j - rows) + 1)) / rows,
  );
}

export function boundsOf({ resolution, top, left, height, width }: MapGrid): Bbox {
  const degrees = (cells: number, origin: number) =>
    Number(((cells * 180) / GLOBAL_ROWS[resolution] + origin).toFixed(10));
  return [
    degrees(left, -180),
    degrees(-top - height, 90),
    degrees(left + width, -180),
    degrees(-top, 90),
  ];
}

/** `4km`, or for a region `4km_98W_18N_80W_31N`. No two grids share a name. */
export function gridName(grid: MapGrid): string {
  const [west, south, east, north] = boundsOf(grid);
  if (west === -180 && east === 180 && north - south === 180) return grid.resolution;
  const edge = (value: number, signs: string) =>
    `${Number(Math.abs(value).toFixed(2))}${signs[value < 0 ? 0 : 1]}`;
  const edges = [edge(west, 'WE'), edge(south, 'SN'), edge(east, 'WE'), edge(north, 'SN')];
  return [grid.resolution, ...edges].join('_');
}

/** The output resolution closest to a grid step. */
export function nearestResolution(degrees: number): Resolution {
  const misfit = (resolution: Resolution) =>
    Math.abs(Math.log((GLOBAL_ROWS[resolution] * degrees) / 180));
  return RESOLUTIONS.reduce((best, next) => (misfit(next) < misfit(best) ? next : best));
}

/** Whether a place is in a box, which may cross the date line. */
export const isWithin = ([west, south, east, north]: Bbox, lat: number, lon: number) =>
  lat >= south && lat <= north && (lon - west + 720) % 360 <= east - west;

/** The narrowest box that holds some places, across the date line if that is shorter. */
export function boxAround(places: readonly { lat: number; lon: number }[]): Bbox {
  const [lats, lons] = (['lat', 'lon'] as const).map((axis) =>
    Float64Array.from(places, (place) => place[axis]).sort(),
  );
  const last = places.length - 1;
  let [west, east] = [lons[0], lons[last]];
  for (let i = 0; i < last; i++)
    if (lons[i] + 360 - lons[i + 1] < east - west) [west, east] = [lons[i + 1], lons[i] + 360];
  return [west, lats[0], east, lats[last]];
}
