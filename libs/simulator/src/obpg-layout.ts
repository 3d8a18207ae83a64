// Simulated granules in the layouts of OBPG's real files. Each says that it is simulated.
import { basename } from 'node:path';
import { L2_FLAG_BITS } from '@nearblue/satellite/granules';
import { DAY_MS, dayOf, type DayRange } from '@nearblue/core/periods';
import type { Sensor } from '@nearblue/sensors';
import { writeNetcdf, type Attributes, type VariableToWrite } from './netcdf-writer';

export const RRS_FILL = -32767;

const RRS_ATTRIBUTES: Attributes = {
  units: 'sr^-1',
  scale_factor: Float32Array.of(2e-6),
  add_offset: Float32Array.of(0.05),
  _FillValue: Int16Array.of(RRS_FILL),
  valid_min: Int16Array.of(-30000),
  valid_max: Int16Array.of(25000),
};

/** Rrs as OBPG stores it. NaN becomes the fill value. */
export const packRrs = (Rrs: number) =>
  Number.isNaN(Rrs) ? RRS_FILL : Math.round((Rrs - 0.05) / 2e-6);

function globalAttributes(
  path: string,
  sensor: Sensor,
  level: string,
  startMs: number,
  endMs: number,
): Attributes {
  return {
    title: `SIMULATED ${sensor.title} ${level} data`,
    simulated: 'true',
    product_name: basename(path),
    instrument: sensor.instrument,
    platform: sensor.platform,
    processing_level: level,
    time_coverage_start: new Date(startMs).toISOString(),
    time_coverage_end: new Date(endMs).toISOString(),
  };
}

export interface MappedToWrite {
  sensor: Sensor;
  days: DayRange;
  lat: ArrayLike<number>;
  lon: ArrayLike<number>;
  /** Packed reflectance, by band name. */
  bands: Record<string, Int16Array>;
}

export function writeMapped(
  path: string,
  { sensor, days, lat, lon, bands }: MappedToWrite,
): Promise<void> {
  return writeNetcdf(path, {
    attributes: {
      ...globalAttributes(path, sensor, 'L3 Mapped', days.first * DAY_MS, (days.last + 1) * DAY_MS),
      map_projection: 'Equidistant Cylindrical',
    },
    dimensions: { lat: lat.length, lon: lon.length },
    variables: [
      ...Object.entries(bands).map(([name, data]) => ({
        path: name,
        dimensions: ['lat', 'lon'],
        data,
        chunks: [512, 1024],
        attributes: RRS_ATTRIBUTES,
      })),
      {
        path: 'lat',
        dimensions: ['lat'],
        data: Float32Array.from(lat),
        attributes: { units: 'degrees_north' },
      },
      {
        path: 'lon',
        dimensions: ['lon'],
        data: Float32Array.from(lon),
        attributes: { units: 'degrees_east' },
      },
    ],
  });
}

export interface SwathToWrite {
  sensor: Sensor;
  startMs: number;
  /** Pixels in a scan line. The other arrays hold whole lines. */
  pixels: number;
  lat: ArrayLike<number>;
  lon: ArrayLike<number>;
  flags: Int32Array;
  bands: Record<string, Int16Array>;
}

const GRANULE_MS = 299_000;

export function writeSwath(
  path: string,
  { sensor, startMs, pixels, lat, lon, flags, bands }: SwathToWrite,
): Promise<void> {
  const lines = lat.length / pixels;
  const times = Array.from(
    { length: lines },
    (_, line) => startMs + Math.round((GRANULE_MS * line) / Math.max(1, lines - 1)),
  );
  const yearOf = (time: number) => new Date(time).getUTCFullYear();
  const perLine = (name: string, value: (time: number) => number): VariableToWrite => ({
    path: `scan_line_attributes/${name}`,
    dimensions: ['number_of_lines'],
    data: Int32Array.from(times, value),
  });
  const perPixel = (
    name: string,
    data: VariableToWrite['data'],
    attributes: Attributes,
  ): VariableToWrite => ({
    path: name,
    dimensions: ['number_of_lines', 'pixels_per_line'],
    chunks: [256, pixels],
    data,
    attributes,
  });
  const unknownPosition = { _FillValue: Float32Array.of(-999) };
  return writeNetcdf(path, {
    attributes: globalAttributes(path, sensor, 'L2', startMs, startMs + GRANULE_MS),
    dimensions: { number_of_lines: lines, pixels_per_line: pixels },
    variables: [
      perLine('year', yearOf),
      perLine('day', (time) => Math.floor(time / DAY_MS) - dayOf(yearOf(time), 1, 0)),
      perLine('msec', (time) => time % DAY_MS),
      perPixel('navigation_data/latitude', Float32Array.from(lat), unknownPosition),
      perPixel('navigation_data/longitude', Float32Array.from(lon), unknownPosition),
      perPixel('geophysical_data/l2_flags', flags, {
        flag_meanings: L2_FLAG_BITS.join(' '),
        flag_masks: Int32Array.from(L2_FLAG_BITS, (_, bit) => 1 << bit),
      }),
      ...Object.entries(bands).map(([name, data]) =>
        perPixel(`geophysical_data/${name}`, data, RRS_ATTRIBUTES),
      ),
    ],
  });
}
