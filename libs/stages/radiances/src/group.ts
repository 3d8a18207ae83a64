// From a source's files to orbits, each with all that is needed to read it.
import { basename } from 'node:path';
import type { OrbitListing } from '@nearblue/download';
import type { GranuleReport } from '@nearblue/jobs';
import { COMPANION, SUN, type OrbitFiles } from '@nearblue/satellite/orbits';
import { DAY_MS, HOUR_MS, type Day } from '@nearblue/core/periods';
import type { Spectrometer } from '@nearblue/sensors';

export interface Grouped extends Omit<GranuleReport, 'used'> {
  orbits: OrbitFiles<OrbitListing>[];
  /** How many orbits lack a file. Those that they have are in `failed`. */
  incomplete: number;
}

const STALE_SUN_DAYS = 7;

/** When an afternoon orbit can see a local day: from its start at 180 E to its end at 180 W. */
export const spanOf = (day: Day) => ({
  startMs: day * DAY_MS - HOUR_MS,
  endMs: day * DAY_MS + 28 * HOUR_MS,
});

export function maySee({ startMs, endMs }: OrbitListing, day: Day): boolean {
  const span = spanOf(day);
  return startMs <= span.endMs && endMs >= span.startMs;
}

/** Of each product of each orbit, the latest processing. */
function latest(listings: readonly OrbitListing[], skipped: Grouped['skipped']): OrbitListing[] {
  const order = ({ version, file }: OrbitListing) => `${version} ${file.path}`;
  const kept = new Map<string, OrbitListing>();
  for (const listing of listings.toSorted((a, b) => (order(a) < order(b) ? 1 : -1))) {
    const twin = kept.get(`${listing.orbit} ${listing.product}`);
    if (!twin) kept.set(`${listing.orbit} ${listing.product}`, listing);
    else
      skipped.push({
        file: listing.file.path,
        reason: `the same orbit as ${twin.file.path}, which is no older.`,
      });
  }
  return [...kept.values()].sort(
    (a, b) => a.startMs - b.startMs || (a.product < b.product ? -1 : 1),
  );
}

export function groupOrbits(
  listings: readonly OrbitListing[],
  { id, detectors, needsSun }: Spectrometer,
  days: readonly Day[],
): Grouped {
  const grouped: Grouped = { orbits: [], incomplete: 0, failed: [], skipped: [], notes: [] };
  const own = listings.filter(({ sensor }) => sensor === id);
  const wanted = new Set(
    own.flatMap((one) =>
      ![SUN, COMPANION].includes(one.kind) && days.some((day) => maySee(one, day)) ? one.orbit : [],
    ),
  );
  const suns = latest(
    own.filter(({ kind }) => kind === SUN),
    [],
  );
  const byOrbit = new Map<string, OrbitListing[]>();
  for (const one of latest(
    own.filter(({ kind, orbit }) => kind !== SUN && wanted.has(orbit)),
    grouped.skipped,
  ))
    byOrbit.set(one.orbit, [...(byOrbit.get(one.orbit) ?? []), one]);

  const stale = new Set<string>();
  for (const files of byOrbit.values()) {
    const radiances = detectors.flatMap(({ name }) => files.filter(({ kind }) => kind === name));
    const gapMs = (sun: OrbitListing) => Math.abs(sun.startMs - radiances[0].startMs);
    const sun = suns.reduce<OrbitListing | undefined>(
      (best, next) => (best && gapMs(best) <= gapMs(next) ? best : next),
      undefined,
    );
    const lacking = [
      ...detectors.flatMap(({ name }) =>
        radiances.some(({ kind }) => kind === name) ? [] : `${name} radiance`,
      ),
      ...(needsSun && !sun ? ['irradiance'] : []),
    ];
    if (lacking.length > 0) {
      const reason = `there is no ${lacking.join(' file and no ')} file for its orbit. Add that, under the archive's name.`;
      grouped.failed.push(...radiances.map(({ file }) => ({ file: file.path, reason })));
      grouped.incomplete++;
      continue;
    }
    if (sun && gapMs(sun) > STALE_SUN_DAYS * DAY_MS) stale.add(basename(sun.file.path));
    grouped.orbits.push({
      radiances,
      sun,
      companions: files.filter(({ kind }) => kind === COMPANION),
    });
  }
  for (const name of stale)
    grouped.notes.push(
      `warning: some orbits are over ${STALE_SUN_DAYS} days from the nearest irradiance, ${name}`,
    );
  return grouped;
}
