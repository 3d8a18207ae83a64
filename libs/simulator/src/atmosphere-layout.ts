// Simulated atmosphere files in the layouts of NASA's. Each says that it is simulated.
import { join } from 'node:path';
import { calendarOf, isoDate, monthOf, type Day, type DayRange } from '@nearblue/core/periods';
import type { AncillaryInput } from '@nearblue/product';
import { writeNetcdf, type Attributes, type VariableToWrite } from './netcdf-writer';
import { dayOfYear } from './sky';

/** A value in the units of `ANCILLARY`, or NaN. `hour` is in UTC, and is 12 for a day's or a month's mean. */
export type AncillaryField = (lat: number, lon: number, hour: number) => number;

interface AncillaryToWrite {
  span: 'day' | 'month';
  /** The day, or any day of the month. */
  day: Day;
  /** Degrees between rows. The default is 1. */
  stepDeg?: number;
}

export interface ModisToWrite extends AncillaryToWrite {
  satellite: 'terra' | 'aqua';
  aot?: AncillaryField;
  lwp?: AncillaryField;
}

/** MERRA-2 keeps aerosol in files of its own. */
export type MerraToWrite = AncillaryToWrite & {
  /** The UTC hours of a day's maps. */
  hours?: readonly number[];
} & (
    | { ozone?: AncillaryField; sst?: AncillaryField; lwp?: AncillaryField; aot?: never }
    | { aot: AncillaryField; ozone?: never; sst?: never; lwp?: never }
  );

export const daysOf = ({ span, day }: AncillaryToWrite): DayRange =>
  span === 'month' ? monthOf(day) : { first: day, last: day };

function globalAttributes(file: AncillaryToWrite, shortName: string): Attributes {
  const { first, last } = daysOf(file);
  return {
    title: `SIMULATED ${shortName} data`,
    simulated: 'true',
    ShortName: shortName,
    RangeBeginningDate: isoDate(first),
    RangeEndingDate: isoDate(last),
  };
}

const evenly = (first: number, step: number, length: number) =>
  Float32Array.from({ length }, (_, i) => first + i * step);

const coordinate = (path: string, data: Float32Array, units: string): VariableToWrite => ({
  path,
  dimensions: [path],
  data,
  attributes: { units },
});

function valuesOf(
  field: AncillaryField,
  hours: readonly number[],
  lats: Float32Array,
  lons: Float32Array,
) {
  const values = new Float64Array(hours.length * lats.length * lons.length);
  let i = 0;
  for (const hour of hours)
    for (const lat of lats) for (const lon of lons) values[i++] = field(lat, lon, hour);
  return values;
}

const MODIS_FILL = -9999;
const MODIS_VARIABLES = [
  {
    input: 'aot',
    name: 'Aerosol_Optical_Depth_Land_Ocean',
    units: 'none',
    scale: 0.001,
    range: [-100, 5000],
  },
  { input: 'lwp', name: 'Cloud_Water_Path_Liquid', units: 'g/m^2', scale: 1, range: [0, 10000] },
] as const;

const modisShortName = ({ satellite, span }: ModisToWrite) =>
  `${satellite === 'terra' ? 'MOD' : 'MYD'}08_${span === 'day' ? 'D3' : 'M3'}`;

const yearAndDay = (day: Day) =>
  `${calendarOf(day).year}${String(dayOfYear(day)).padStart(3, '0')}`;

/** A name ends with the time of its making, which here is noon on the day after. */
export function modisName(file: ModisToWrite): string {
  const { first, last } = daysOf(file);
  return `${modisShortName(file)}.A${yearAndDay(first)}.061.${yearAndDay(last + 1)}120000.hdf.nc4`;
}

/** Writes MOD08 or MYD08 in NetCDF form, and gives its path. Aerosol is kept to 0.001, and water to 1 g m-2. */
export async function writeModis(folder: string, file: ModisToWrite): Promise<string> {
  const { span, stepDeg = 1 } = file;
  const lats = evenly(90 - stepDeg / 2, -stepDeg, Math.round(180 / stepDeg));
  const lons = evenly(stepDeg / 2 - 180, stepDeg, 2 * lats.length);
  const maps = MODIS_VARIABLES.flatMap(({ input, name, units, scale, range }) => {
    const field = file[input];
    if (!field) return [];
    const pack = (value: number) => (Number.isNaN(value) ? MODIS_FILL : Math.round(value / scale));
    return {
      path: `${name}_Mean${span === 'month' ? '_Mean' : ''}`,
      dimensions: ['YDim', 'XDim'],
      data: new Int16Array(valuesOf(field, [12], lats, lons).map(pack)),
      chunks: [lats.length, lons.length],
      attributes: {
        units,
        scale_factor: Float32Array.of(scale),
        add_offset: Float32Array.of(0),
        _FillValue: Int16Array.of(MODIS_FILL),
        valid_range: Int16Array.from(range),
      },
    };
  });
  const path = join(folder, modisName(file));
  await writeNetcdf(path, {
    attributes: globalAttributes(file, modisShortName(file)),
    dimensions: { YDim: lats.length, XDim: lons.length },
    variables: [
      ...maps,
      coordinate('YDim', lats, 'degrees_north'),
      coordinate('XDim', lons, 'degrees_east'),
    ],
  });
  return path;
}

const MERRA_FILL = 1e15;
const MERRA_VARIABLES: {
  input: AncillaryInput;
  name: string;
  units: string;
  to: (value: number) => number;
}[] = [
  { input: 'ozone', name: 'TO3', units: 'Dobsons', to: (du) => du },
  { input: 'sst', name: 'TS', units: 'K', to: (celsius) => celsius + 273.15 },
  { input: 'lwp', name: 'TQL', units: 'kg m-2', to: (grams) => grams / 1000 },
  { input: 'aot', name: 'TOTEXTTAU', units: '1', to: (aot) => aot },
];

const merraKind = ({ aot }: MerraToWrite) => (aot ? 'aer' : 'slv');

export function merraName(file: MerraToWrite): string {
  const date = isoDate(file.day).replaceAll('-', '');
  const [average, stamp] = file.span === 'day' ? ['tavg1', date] : ['tavgM', date.slice(0, 6)];
  // The number is that of the stream that ran those years.
  const stream = 1 + [1992, 2001, 2011].filter((year) => calendarOf(file.day).year >= year).length;
  return `MERRA2_${stream}00.${average}_2d_${merraKind(file)}_Nx.${stamp}.nc4`;
}

/** Writes MERRA-2, whose points run north from the pole and east from the date line, and gives its path. */
export async function writeMerra(folder: string, file: MerraToWrite): Promise<string> {
  const { span, stepDeg = 1 } = file;
  const hours = span === 'day' ? (file.hours ?? [2.5, 8.5, 14.5, 20.5]) : [12];
  const lats = evenly(-90, stepDeg, Math.round(180 / stepDeg) + 1);
  const columns = Math.round(360 / (1.25 * stepDeg));
  const lons = evenly(-180, 360 / columns, columns);
  const maps = MERRA_VARIABLES.flatMap(({ input, name, units, to }) => {
    const field = file[input];
    if (!field) return [];
    const pack = (value: number) => (Number.isNaN(value) ? MERRA_FILL : to(value));
    return {
      path: name,
      dimensions: ['time', 'lat', 'lon'],
      data: new Float32Array(valuesOf(field, hours, lats, lons).map(pack)),
      chunks: [1, lats.length, lons.length],
      attributes: { units, _FillValue: Float32Array.of(MERRA_FILL) },
    };
  });
  const minutes = Float32Array.from(hours, (hour) => (span === 'day' ? 60 * hour - 30 : 0));
  const shortName = `M2T${span === 'day' ? '1' : 'M'}NX${merraKind(file).toUpperCase()}`;
  const path = join(folder, merraName(file));
  await writeNetcdf(path, {
    attributes: globalAttributes(file, shortName),
    dimensions: { time: hours.length, lat: lats.length, lon: lons.length },
    variables: [
      ...maps,
      coordinate('time', minutes, `minutes since ${isoDate(daysOf(file).first)} 00:30:00`),
      coordinate('lat', lats, 'degrees_north'),
      coordinate('lon', lons, 'degrees_east'),
    ],
  });
  return path;
}
