// Stations against a spectrometer's single pixels: Fasnacht et al. 2022, section 2.3.
import { pickRows } from '@nearblue/store/fields';
import type { Frame } from '@nearblue/insitu';
import type { MatchupJob } from '@nearblue/jobs';
import { localDay } from '@nearblue/science/optics';
import { pixelsOf, type StoredBlock } from '@nearblue/satellite/orbits';
import type { Day } from '@nearblue/core/periods';
import type { Pixels, RadianceModel } from '@nearblue/product';
import type { Store } from '@nearblue/store';
import { distanceKm } from './nearest';
import type { Place, Verdict } from './outcome';
import { screen } from './places';

export interface PixelMatch extends Verdict {
  km?: number;
  /** One row. */
  pixel?: Pixels;
}

type Rule = RadianceModel['matchups'];
type DayOfPixels = { day: Day; blocks: readonly StoredBlock[] };

const KM_PER_DEGREE = 111;

function nearestIn(pixels: Pixels, { lat, lon }: Place, rule: Rule): PixelMatch | undefined {
  let [nearest, km] = [-1, rule.maxKm];
  for (let i = 0; i < pixels.lat.length; i++) {
    if (Math.abs(pixels.lat[i] - lat) * KM_PER_DEGREE > km) continue;
    if (pixels.sunZenithDeg[i] >= rule.maxSunZenithDeg) continue;
    if (pixels.viewZenithDeg[i] >= rule.maxViewZenithDeg) continue;
    const distance = distanceKm(lat, lon, pixels.lat[i], pixels.lon[i]);
    if (distance <= km) [nearest, km] = [i, distance];
  }
  if (nearest < 0) return undefined;
  return { status: 'matched', reason: '', km, pixel: pickRows(pixels, [nearest]) };
}

/** For each station, the nearest pixel of its local day that the rule allows, or why there is none. */
export async function matchPixels(
  store: Store,
  stations: Frame,
  job: Pick<MatchupJob, 'period' | 'settings'> & { rule: Rule },
  days: AsyncIterable<DayOfPixels> | Iterable<DayOfPixels>,
): Promise<Map<number, PixelMatch>> {
  const { rule } = job;
  const { places, rejected } = screen(stations, { ...job, protocol: { maxHours: 12 } }, true);
  const matches = new Map<number, PixelMatch>(rejected);
  const reason = `no screened pixel lies within ${rule.maxKm} km, with the sun under ${rule.maxSunZenithDeg} and the view under ${rule.maxViewZenithDeg} degrees`;
  for (const { row } of places)
    matches.set(row, { status: 'no_granule', reason: 'no orbit has pixels on its day' });
  for await (const { day, blocks } of days) {
    const own = places.filter(({ timeMs, lon }) => localDay(timeMs, lon) === day);
    for (const { row } of own) matches.set(row, { status: 'too_far', reason });
    const reach = rule.maxKm / KM_PER_DEGREE;
    const isNear = ({ south, north }: StoredBlock) =>
      own.some(({ lat }) => lat + reach >= south && lat - reach <= north);
    const near = { day, blocks: blocks.filter(isNear) };
    for await (const pixels of pixelsOf(store, near, { south: -90, north: 90 })) {
      for (const place of own) {
        const found = nearestIn(pixels, place, {
          ...rule,
          maxKm: matches.get(place.row)?.km ?? rule.maxKm,
        });
        if (found) matches.set(place.row, found);
      }
    }
  }
  return matches;
}
