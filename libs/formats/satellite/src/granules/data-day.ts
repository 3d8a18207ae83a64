import { DAY_MS, type Day } from '@nearblue/core/periods';
import { footprintWithin, type Footprint } from './footprint';

/** The data day of a swath's pixels at negative longitudes, and of those at the others. */
export interface DataDays {
  negative: Day;
  positive: Day;
}

/**
 * NASA's data day, as OCSSW's `get_dataday` defines it: the day starts at the date line, so that
 * one day's swaths cover the globe once.
 */
export function dataDays(
  startMs: number,
  crossingHour: number,
  { west, east, pole }: Footprint,
): DataDays {
  const shifted = startMs / DAY_MS + (12 - crossingHour) / 24;
  const day = Math.floor(shifted);
  const hour = (shifted - day) * 24;
  const whole = (of: Day) => ({ negative: of, positive: of });
  if (!pole && east <= 180) {
    if (hour < 6 && east < 0) return whole(day - 1);
    return whole(hour > 18 && west > 0 ? day + 1 : day);
  }
  if (hour >= 6 && hour <= 18 && pole) return whole(day);
  const mostlyPositive = 180 - west > east - 180;
  const earlier = hour < 6 || (hour <= 18 && mostlyPositive) ? day - 1 : day;
  return { negative: earlier, positive: earlier + 1 };
}

/** Wholly west, wholly east, and across the date line from either side. */
const ANYWHERE = [
  [-120, -100],
  [100, 120],
  [160, 185],
  [175, 200],
];
/** How far a catalogue's outline may be from the pixels, in longitude. Meridians close up towards a pole. */
const slackDeg = (farthestLat: number) => 2 / Math.cos((farthestLat * Math.PI) / 180);
const CLOCK_SLACK_MS = 120_000;

function plausibleEdges(outline: readonly { lat: number; lon: number }[]): number[][] {
  const farthestLat = Math.max(...outline.map(({ lat }) => Math.abs(lat)));
  const footprint = footprintWithin([...outline, ...outline.slice(0, 1)].map(({ lon }) => lon));
  if (!footprint || footprint.pole || farthestLat > 80) return ANYWHERE;
  const slack = slackDeg(farthestLat);
  return [-slack, slack].flatMap((a) =>
    [-slack, slack].map((b) => [footprint.west + a, footprint.east + b]),
  );
}

/** Every data day that a swath may have, given only its start and, if that is known, its rough outline. */
export function possibleDataDays(
  startMs: number,
  crossingHour: number,
  outline: readonly { lat: number; lon: number }[] = [],
): Day[] {
  const days = plausibleEdges(outline).flatMap(([west, east]) => {
    const turn = 360 * Math.floor((west + 180) / 360);
    const footprint = { west: west - turn, east: east - turn, pole: false };
    return [-CLOCK_SLACK_MS, CLOCK_SLACK_MS].flatMap((shift) => {
      const { negative, positive } = dataDays(startMs + shift, crossingHour, footprint);
      return [negative, positive];
    });
  });
  return [...new Set(days)].sort((a, b) => a - b);
}
