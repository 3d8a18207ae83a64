// Which stations can be searched for, and where to search.
import type { Pass, Search } from '@nearblue/download';
import { boxAround, isWithin } from '@nearblue/core/grid';
import { numbersIn, ROW_FLAGS, textsIn, type Frame } from '@nearblue/insitu';
import type { MatchupJob, Protocol } from '@nearblue/jobs';
import { DAY_MS, HOUR_MS } from '@nearblue/core/periods';
import type { Place, Verdict } from './outcome';

/** With a window this wide, local noon can stand for a time that is not known. */
const WHOLE_DAY_HOURS = 12;

export const localTimeMs = ({ timeMs, lon }: Pick<Place, 'timeMs' | 'lon'>) =>
  timeMs + (lon / 15) * HOUR_MS;

/** The stations that can be matched, in order of time, and the reason for each of the others. */
export function screen(
  stations: Frame,
  {
    protocol,
    period,
    settings,
  }: Pick<MatchupJob, 'period' | 'settings'> & { protocol: Pick<Protocol, 'maxHours'> },
  mapped: boolean,
): { places: Place[]; rejected: Map<number, Verdict> } {
  const [times, lats, lons, flags] = ['time', 'lat', 'lon', 'row_flags'].map((name) =>
    numbersIn(stations, name),
  );
  const notes = textsIn(stations, 'row_note');
  const objection = (place: Place): Verdict | undefined => {
    const { row, timeMs, lat, lon } = place;
    const day = Math.floor(localTimeMs(place) / DAY_MS);
    if (flags[row] & ROW_FLAGS.unreadable) return { status: 'bad_row', reason: notes[row] };
    if (flags[row] & ROW_FLAGS.repeat) return { status: 'repeat', reason: notes[row] };
    if (Number.isNaN(lat + lon))
      return { status: 'no_position', reason: notes[row] || 'it has no latitude or no longitude' };
    if (Number.isNaN(timeMs)) return { status: 'no_time', reason: notes[row] || 'it has no date' };
    if (period && !period.ranges.some(({ first, last }) => day >= first && day <= last))
      return { status: 'outside_period', reason: `it is not in ${period.name}` };
    if (settings.bbox && !isWithin(settings.bbox, lat, lon))
      return { status: 'outside_region', reason: 'it is outside --bbox' };
    if (flags[row] & ROW_FLAGS.no_time_of_day && !mapped && protocol.maxHours < WHOLE_DAY_HOURS)
      return {
        status: 'no_time',
        reason: `it has a date but no time of day, which needs --max-hours ${WHOLE_DAY_HOURS} or more`,
      };
    return undefined;
  };
  const places: Place[] = [];
  const rejected = new Map<number, Verdict>();
  times.forEach((timeMs, row) => {
    const toNoon =
      flags[row] & ROW_FLAGS.no_time_of_day ? Math.round((12 - lons[row] / 15) * HOUR_MS) : 0;
    const place = { row, timeMs: timeMs + toNoon, lat: lats[row], lon: lons[row] };
    const verdict = objection(place);
    if (verdict) rejected.set(row, verdict);
    else places.push(place);
  });
  return { places: places.sort((a, b) => a.timeMs - b.timeMs), rejected };
}

/** One search for each day's stations. */
export function searchesFor(places: readonly Place[], maxHours: number): Search[] {
  const days = new Map<number, Place[]>();
  for (const place of places) {
    const day = Math.floor(place.timeMs / DAY_MS);
    if (!days.get(day)?.push(place)) days.set(day, [place]);
  }
  return Array.from(days.values(), (some) => ({
    startMs: some[0].timeMs - maxHours * HOUR_MS,
    endMs: some[some.length - 1].timeMs + maxHours * HOUR_MS,
    bbox: boxAround(some),
  }));
}

function countUpTo(places: readonly Place[], timeMs: number): number {
  let [low, high] = [0, places.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (places[middle].timeMs <= timeMs) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The run of places that are near enough to a pass in time. A data day is up to twelve hours off the UTC one. */
export function placesNear(
  { level, startMs, endMs }: Pass,
  places: readonly Place[],
  maxHours: number,
): { from: number; to: number } {
  const marginMs = (level === 'l2' ? maxHours : 12) * HOUR_MS;
  return {
    from: countUpTo(places, startMs - marginMs - 1),
    to: countUpTo(places, endMs + marginMs),
  };
}
