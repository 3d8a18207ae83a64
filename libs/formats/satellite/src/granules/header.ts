import { basename } from 'node:path';
import { nearestResolution, type Axis, type Resolution } from '@nearblue/core/grid';
import { textOf, type NetcdfFile } from '../netcdf';
import { DAY_MS, type DayRange, type Interval } from '@nearblue/core/periods';
import { findSensor, isBand } from '@nearblue/sensors';
import { BINNED_GROUP, openBinned } from './binned';
import { coverageOf, sensorOf } from './identity';
import { unlikeObpg } from './layout';
import { hasSwathGroups, isFlatSwath, openSwath, scanInterval } from './level2';
import { isMapped, openMapped } from './mapped';
import { describeMerged } from './merged';
import { isNrtName, parseName, parsePublishedName, type NameClaims } from './names';
import type { Plane } from './planes';
import { daysSoFar, spansOf } from './spans';
import { readTimeAxis, type TimeAxis } from './time-axis';
import { mayHideFill } from './undeclared-fill';

/** Raise it when a reader changes what it reports, so that files are looked at again. */
export const READER_VERSION = 3;

export interface Quantity {
  units?: string;
  longName?: string;
}

interface Contents {
  /** For Level 2, the UTC date of the first scan line. */
  days: DayRange;
  /** The days of each map, in a file with several time steps. */
  steps?: DayRange[];
  /** The whole span of a near-real-time composite that lacks its last days. */
  unfinished?: DayRange;
  /** Whether its attributes admit values that its variables cannot have. */
  mayHideFill?: boolean;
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
): Pick<Contents, 'variables' | 'quantities' | 'mayHideFill'> {
  const quantities = [...planes]
    .filter(([name]) => !isBand(name))
    .map(
      ([name, { variable }]) =>
        [
          name,
          { units: textOf(variable, 'units'), longName: textOf(variable, 'long_name') },
        ] as const,
    );
  return {
    variables: [...planes.keys()],
    quantities: Object.fromEntries(quantities),
    mayHideFill: [...planes.values()].some(mayHideFill),
  };
}

function describeSwath(file: NetcdfFile, names: readonly NameClaims[]): Contents & Layout {
  const { lines, pixels, planes } = openSwath(file);
  const coverage = coverageOf(file);
  const startMs = names.at(0)?.startMs;
  const named = startMs === undefined ? undefined : { startMs, endMs: startMs };
  const scans = scanInterval(file) ?? coverage ?? named;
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

/** A composite's days, less those that a near-real-time one does not have yet. */
export function daysOfComposite(
  span: DayRange,
  { nrt, created }: Pick<GranuleHeader, 'nrt' | 'created'>,
  coverage?: Interval,
): Pick<Contents, 'days' | 'unfinished'> {
  const days = nrt ? daysSoFar(span, coverage, Date.parse(created)) : span;
  return days.last < span.last ? { days, unfinished: span } : { days };
}

function describeDays(
  file: NetcdfFile,
  names: readonly NameClaims[],
  origin: Pick<GranuleHeader, 'nrt' | 'created'>,
  axis?: TimeAxis,
): Pick<Contents, 'days' | 'steps' | 'unfinished'> {
  const steps = spansOf(file, names, axis);
  if (steps.length === 0) throw unlikeObpg('it does not say which days it covers');
  if (steps.length === 1) return daysOfComposite(steps[0], origin, coverageOf(file));
  const first = Math.min(...steps.map((step) => step.first));
  return { days: { first, last: Math.max(...steps.map((step) => step.last)) }, steps };
}

function describeMapped(file: NetcdfFile): Omit<Contents, 'days'> & Layout {
  const { lat, lon, planes } = openMapped(file);
  return { level: 'l3m', lat, lon, size: lat.length * lon.length, ...describePlanes(planes) };
}

function describeBinned(file: NetcdfFile): Omit<Contents, 'days'> & Layout {
  const { grid, count, variables } = openBinned(file);
  // Binned files keep all their units in one attribute: "chlor_a:mg m^-3,par:einstein m^-2 day^-1".
  const units = (textOf(file, 'units') ?? '').split(',').map((entry) => entry.split(':'));
  const quantities = units
    .filter(([name]) => !isBand(name))
    .map(([name, unit]) => [name, { units: unit }] as const);
  return {
    level: 'l3b',
    rows: grid.rows,
    size: count,
    variables,
    quantities: Object.fromEntries(quantities),
  };
}

/** Without OBPG's groups, only its sensor tells a granule from any other gridded file. */
function levelOf(file: NetcdfFile, hasSensor: boolean): Layout['level'] | undefined {
  if (hasSwathGroups(file)) return 'l2';
  if (file.list(BINNED_GROUP).length > 0) return 'l3b';
  if (!hasSensor) return undefined;
  if (isFlatSwath(file)) return 'l2';
  return isMapped(file) ? 'l3m' : undefined;
}

/** Describes a granule of OBPG's or of OC-CCI's. A NetCDF file of any other kind gives nothing. */
export function describeGranule(file: NetcdfFile, path: string): GranuleHeader | undefined {
  const texts = [textOf(file, 'product_name') ?? '', basename(path)];
  const names = texts.flatMap((text) => parseName(text) ?? []);
  const merged = describeMerged(file, path);
  const sensor = merged?.sensor ?? sensorOf(file, names);
  const level = levelOf(file, sensor !== undefined);
  if (!level) {
    if (names.length > 0)
      throw unlikeObpg('it is named like a granule, but holds no Level-2 or Level-3 data');
    return undefined;
  }
  if (!sensor) throw unlikeObpg('neither its attributes nor its name say which sensor it is from');
  const processingVersion =
    merged?.version ??
    textOf(file, 'processing_version') ??
    texts.flatMap((text) => parsePublishedName(text)?.version ?? []).at(0) ??
    '';
  const origin = {
    nrt: texts.some(isNrtName) || /QL|NRT/.test(processingVersion),
    created: textOf(file, 'date_created') ?? '',
  };
  const axis = level === 'l3m' ? readTimeAxis(file) : undefined;
  return {
    ...(level === 'l2'
      ? describeSwath(file, names)
      : {
          ...describeDays(file, names, origin, axis),
          ...(level === 'l3m' ? describeMapped(file) : describeBinned(file)),
        }),
    ...origin,
    sensor,
    climatology: Boolean(names.at(0)?.climatology || axis?.climatology || merged?.climatology),
    simulated: textOf(file, 'simulated') === 'true',
    processingVersion,
  };
}

/** A file with several time steps, as a header for each. */
export function stepsOf(header: GranuleHeader): { header: GranuleHeader; step?: number }[] {
  const { steps, ...shared } = header;
  return steps?.map((days, step) => ({ header: { ...shared, days }, step })) ?? [{ header }];
}

/** The output resolution that suits a granule. */
export function resolutionOf(header: GranuleHeader): Resolution {
  if (header.level === 'l2') return findSensor(header.sensor).resolution;
  return nearestResolution(header.level === 'l3b' ? 180 / header.rows : Math.abs(header.lat.step));
}
