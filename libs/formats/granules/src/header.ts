import { basename } from 'node:path';
import { nearestResolution, type Axis, type Resolution } from '@nearblue/grid';
import { textOf, type NetcdfFile } from '@nearblue/netcdf';
import { DAY_MS, type DayRange } from '@nearblue/periods';
import { findSensor, isBand } from '@nearblue/sensors';
import { BINNED_GROUP, openBinned } from './binned';
import { coverageOf, sensorOf, spanOf } from './identity';
import { unlikeObpg } from './layout';
import { openSwath, scanInterval, SWATH_GROUP, type Interval } from './level2';
import { hasCoordinates, openMapped } from './mapped';
import { isNrtName, parseName, type NameClaims } from './names';
import type { Plane } from './planes';

/** Raise it when a reader changes what it reports, so that files are looked at again. */
export const READER_VERSION = 1;

export interface Quantity {
  units?: string;
  longName?: string;
}

interface Contents {
  /** For Level 2, the UTC date of the first scan line. */
  days: DayRange;
  variables: string[];
  /** For the variables that are not reflectance bands. */
  quantities: Partial<Record<string, Quantity>>;
  /** Pixels, cells or bins. */
  size: number;
}

type Layout =
  | { level: 'l2'; scans: Interval; coverage: Interval }
  | { level: 'l3m'; lat: Axis; lon: Axis }
  | { level: 'l3b'; rows: number };

/** What a granule is, learnt without reading its pixels. */
export type GranuleHeader = Contents &
  Layout & {
    sensor: string;
    nrt: boolean;
    climatology: boolean;
    simulated: boolean;
    processingVersion: string;
    created: string;
  };

function describePlanes(
  planes: ReadonlyMap<string, Plane>,
): Pick<Contents, 'variables' | 'quantities'> {
  const quantities = [...planes]
    .filter(([name]) => !isBand(name))
    .map(
      ([name, { variable }]) =>
        [
          name,
          { units: textOf(variable, 'units'), longName: textOf(variable, 'long_name') },
        ] as const,
    );
  return { variables: [...planes.keys()], quantities: Object.fromEntries(quantities) };
}

function describeSwath(file: NetcdfFile): Contents & Layout {
  const { lines, pixels, planes } = openSwath(file);
  const coverage = coverageOf(file);
  const scans = scanInterval(file) ?? coverage;
  if (!scans) throw unlikeObpg('it does not say when it was taken');
  const day = Math.floor(scans.startMs / DAY_MS);
  return {
    level: 'l2',
    scans,
    coverage: coverage ?? scans,
    days: { first: day, last: day },
    size: lines * pixels,
    ...describePlanes(planes),
  };
}

function describeLevel3(file: NetcdfFile, names: readonly NameClaims[]): Contents & Layout {
  const days = spanOf(coverageOf(file), names);
  if (!days) throw unlikeObpg('it does not say which days it covers');
  if (file.list(BINNED_GROUP).length === 0) {
    const { lat, lon, planes } = openMapped(file);
    return {
      level: 'l3m',
      lat,
      lon,
      days,
      size: lat.length * lon.length,
      ...describePlanes(planes),
    };
  }
  const { grid, count, variables } = openBinned(file);
  // Binned files keep all their units in one attribute: "chlor_a:mg m^-3,par:einstein m^-2 day^-1".
  const units = (textOf(file, 'units') ?? '').split(',').map((entry) => entry.split(':'));
  const quantities = units
    .filter(([name]) => !isBand(name))
    .map(([name, unit]) => [name, { units: unit }] as const);
  return {
    level: 'l3b',
    rows: grid.rows,
    days,
    size: count,
    variables,
    quantities: Object.fromEntries(quantities),
  };
}

/** Describes an OBPG granule. A NetCDF file of any other kind gives nothing. */
export function describeGranule(file: NetcdfFile, path: string): GranuleHeader | undefined {
  const texts = [textOf(file, 'product_name') ?? '', basename(path)];
  const names = texts.flatMap((text) => parseName(text) ?? []);
  const sensor = sensorOf(file, names);
  const swath = file.list(SWATH_GROUP).length > 0;
  if (!swath && file.list(BINNED_GROUP).length === 0 && !(sensor && hasCoordinates(file))) {
    if (names.length > 0)
      throw unlikeObpg('it is named like a granule, but holds no Level-2 or Level-3 data');
    return undefined;
  }
  if (!sensor) throw unlikeObpg('neither its attributes nor its name say which sensor it is from');
  const processingVersion = textOf(file, 'processing_version') ?? '';
  return {
    ...(swath ? describeSwath(file) : describeLevel3(file, names)),
    sensor,
    nrt: texts.some(isNrtName) || /QL|NRT/.test(processingVersion),
    climatology: names.at(0)?.climatology ?? false,
    simulated: textOf(file, 'simulated') === 'true',
    processingVersion,
    created: textOf(file, 'date_created') ?? '',
  };
}

/** The output resolution that suits a granule. */
export function resolutionOf(header: GranuleHeader): Resolution {
  if (header.level === 'l2') return findSensor(header.sensor).resolution;
  return nearestResolution(header.level === 'l3b' ? 180 / header.rows : Math.abs(header.lat.step));
}
