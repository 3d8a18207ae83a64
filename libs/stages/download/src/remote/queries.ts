// What to ask CMR for a job.
import {
  collectionsOf,
  type Collection,
  type EarthdataSettings,
  type Query,
} from '@nearblue/earthdata';
import { boundsOf, mapGrid, stepDeg } from '@nearblue/grid';
import type { Level, PeriodJob, Settings } from '@nearblue/jobs';
import { isoDate } from '@nearblue/periods';
import { findSensor, isBand } from '@nearblue/sensors';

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

/**
 * The refined collection first. A variable with no collection of its own at Level 3 is looked for
 * there only if that level was asked for.
 */
export function collectionsFor(
  level: Level,
  settings: Pick<Settings, 'sensor' | 'level'>,
  wanted: string | undefined,
  { collections }: EarthdataSettings,
): Collection[] {
  const variable = wanted && !isBand(wanted) ? wanted : undefined;
  const own = variable ? collectionsOf(`${settings.sensor}.${level}.${variable}`, collections) : [];
  const general =
    !variable || level === 'l2' || settings.level
      ? collectionsOf(`${settings.sensor}.${level}`, collections)
      : [];
  return own.length > 0 ? own : general;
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
