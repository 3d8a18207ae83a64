// What to ask CMR for a job.
import {
  collectionsOf,
  type Collection,
  type EarthdataSettings,
  type Query,
} from '@nearblue/transfer/earthdata';
import { boundsOf, mapGrid, stepDeg } from '@nearblue/core/grid';
import { LEVEL_NAMES, type Level, type PeriodJob, type Settings } from '@nearblue/jobs';
import { isoDate } from '@nearblue/core/periods';
import { findSensor, isBand, suiteOf } from '@nearblue/sensors';

/** An outline joins a swath's corners, and its edges bulge past that. */
const OUTLINE_SLACK_DEG = 0.5;

/** The box, widened to every pixel that can fall in a bin under one of its cells. */
export function searchBox({
  bbox,
  resolution,
  sensor,
}: Pick<Settings, 'bbox' | 'resolution' | 'sensor'>): string | undefined {
  if (!bbox) return undefined;
  const grid = mapGrid(resolution ?? findSensor(sensor).resolution, bbox);
  const margin = stepDeg(grid) + OUTLINE_SLACK_DEG;
  const [west, south, east, north] = boundsOf(grid);
  const [bottom, top] = [Math.max(-90, south - margin), Math.min(90, north + margin)];
  const across = margin / Math.cos((Math.max(-bottom, top) * Math.PI) / 180);
  const signed = (lon: number) => ((lon + 540) % 360) - 180;
  const [left, right] =
    east - west + 2 * across >= 360 ? [-180, 180] : [signed(west - across), signed(east + across)];
  return [left, bottom, right, top].map((degrees) => Number(degrees.toFixed(2))).join(',');
}

/** The settings that may name a variable's collection at a level, the most particular first. */
function settingsFor(
  level: Level,
  settings: Pick<Settings, 'sensor' | 'level'>,
  variable: string | undefined,
  overrides: EarthdataSettings['collections'],
): string[] {
  const general = `${settings.sensor}.${level}`;
  if (!variable || isBand(variable)) return [general];
  const own = `${general}.${variable}`;
  const sensor = findSensor(settings.sensor);
  const suite = suiteOf(sensor, variable);
  const apart = suite?.setting ? [own, `${general}.${suite.setting}`] : [own];
  const withReflectance = !sensor.suites || (suite && !suite.setting);
  // Nothing says what a collection of the user's choice lacks.
  const mayHold = withReflectance || general in overrides;
  return mayHold && (level === 'l2' || settings.level) ? [...apart, general] : apart;
}

/**
 * The refined collection first. A variable with no collection of its own at Level 3 is looked for
 * there only if that level was asked for.
 */
export function collectionsFor(
  level: Level,
  settings: Pick<Settings, 'sensor' | 'level'>,
  variable: string | undefined,
  { collections }: EarthdataSettings,
): Collection[] {
  return (
    settingsFor(level, settings, variable, collections)
      .map((setting) => collectionsOf(setting, collections))
      .find((found) => found.length > 0) ?? []
  );
}

/** What to say where `collectionsFor` gives none. */
export function noCollection(level: Level, sensor: string, variable?: string): string {
  const { title, archive } = findSensor(sensor);
  if (archive)
    return `NASA does not have ${title}. Download its files from ${archive}, and give their folder as --source.`;
  const own = variable && !isBand(variable) ? `.${variable}` : '';
  return (
    `No ${LEVEL_NAMES[level]} collection of ${sensor} is known to hold ${variable ?? 'reflectance'}. ` +
    `Check --level and --variables, or set ${sensor}.${level}${own} under earthdata.collections in the settings file.`
  );
}

/** One query for each collection and each run of days. */
export function queriesFor(
  level: Level,
  { settings, period, subject }: PeriodJob,
  earthdata: EarthdataSettings,
): Query[] {
  // A swath's data day is at most one day from its UTC date.
  const margin = level === 'l2' ? 1 : 0;
  return collectionsFor(level, settings, subject.variable, earthdata).flatMap((collection) =>
    period.ranges.map(({ first, last }) => ({
      collection,
      temporal: `${isoDate(first - margin)}T00:00:00Z,${isoDate(last + margin)}T23:59:59Z`,
      boundingBox: level === 'l2' ? searchBox(settings) : undefined,
    })),
  );
}
