import { newestVersionFirst } from '@nearblue/satellite/granules';
import { loadFrame, lengthOfFrame } from '@nearblue/insitu';
import type { MatchupReport, MatchupResult } from '@nearblue/jobs';
import { isBand } from '@nearblue/sensors';
import { tally } from '@nearblue/science/statistics';
import { getRecord, keyOf, putRecord, type Store } from '@nearblue/store';
import { STATUSES, type Extraction, type Place } from './outcome';
import { screen } from './places';
import { onMaps } from './protocols';
import {
  boxesKey,
  failureKey,
  loadMatchupPlan,
  saveFrame,
  type MatchupPlan,
  type MatchupRef,
} from './stored';
import { matchupTable, type Outcome } from './table';

const SAME_OVERPASS_MS = 60_000;

/**
 * Of two reprocessings of one overpass or map, the newer. Otherwise the pass that got furthest. Then
 * one with reflectance, the refined one, and the nearest in time or the shortest span.
 */
function isBetter(next: Outcome, best: Outcome, { timeMs }: Place): boolean {
  const hasBands = ({ source }: Outcome) =>
    Number(source?.variables.some(({ name }) => isBand(name)));
  const apart = ({ visit, ...own }: Outcome) =>
    own.timeMs === undefined
      ? Number(visit?.endMs) - Number(visit?.startMs)
      : Math.abs(own.timeMs - timeMs);
  const fuller = hasBands(best) - hasBands(next);
  const refined = Number(next.visit?.nrt) - Number(best.visit?.nrt);
  const nearer = apart(next) - apart(best);
  const newer = newestVersionFirst(next.visit?.version ?? '', best.visit?.version ?? '');
  if (newer !== 0 && fuller === 0 && refined === 0 && Math.abs(nearer) < SAME_OVERPASS_MS)
    return newer < 0;
  const further = STATUSES.indexOf(next.status) - STATUSES.indexOf(best.status);
  return further === 0 ? (fuller || refined || nearer) < 0 : further > 0;
}

function unseen({ job, mapped, stocked }: MatchupPlan): Record<'none' | 'elsewhere', Outcome> {
  const { sensor } = job.settings;
  const when = mapped ? 'of its day' : `within ${job.protocol.maxHours} h`;
  return {
    none: {
      status: 'no_granule',
      reason: stocked
        ? `no ${sensor} granule ${when} can hold it`
        : `the source has no ${sensor} swath or map`,
    },
    elsewhere: { status: 'not_covered', reason: `the granules ${when} do not cover it` },
  };
}

/** Gives each station its best box or its reason, and stores the table. */
export async function finishMatchup(store: Store, ref: MatchupRef): Promise<MatchupResult> {
  const plan = await loadMatchupPlan(store, ref);
  const { job, visits } = plan;
  const stations = await loadFrame(store, job.stations);
  const { places, rejected } = screen(stations, job, plan.mapped);
  const { none, elsewhere } = unseen(plan);
  const outcomes = Array.from(
    { length: lengthOfFrame(stations) },
    (_, row): Outcome => rejected.get(row) ?? none,
  );
  const offer = (place: Place, outcome: Outcome) => {
    if (outcomes[place.row] !== outcome && isBetter(outcome, outcomes[place.row], place))
      outcomes[place.row] = outcome;
  };
  const failed: MatchupReport['failed'] = [];
  for (const visit of visits) {
    const extraction = visit.problem
      ? undefined
      : await getRecord<Extraction>(store, boxesKey(visit));
    const asked = places.slice(visit.from, visit.to);
    if (extraction) {
      const { boxes, ...source } = extraction;
      for (const place of asked) offer(place, elsewhere);
      for (const box of boxes) offer(asked[box.place], { ...box, visit, source });
      continue;
    }
    const reason =
      visit.problem ??
      (await getRecord<{ reason: string }>(store, failureKey(ref, visit)))?.reason ??
      'its boxes were removed during the run. Run again.';
    failed.push({ file: visit.files[0].path, reason });
    const failure: Outcome = {
      status: 'granule_failed',
      reason: `a granule that may hold it failed: ${reason}`,
      visit,
    };
    for (const place of asked) offer(place, failure);
  }
  const { matched = 0, ...others } = Object.fromEntries(
    tally(outcomes.map(({ status }) => status)),
  );
  const protocol = plan.mapped ? onMaps(job.protocol) : job.protocol;
  const report: MatchupReport = {
    protocol,
    stations: outcomes.length,
    matched,
    rejected: others,
    granules: { found: visits.length, used: visits.length - failed.length, failed: failed.length },
    failed,
    stocked: plan.stocked,
    notes: plan.notes,
  };
  const result = {
    table: await saveFrame(store, matchupTable(stations, outcomes, { ...job, protocol })),
    report: `reports/${keyOf(report)}.json`,
  };
  await putRecord(store, result.report, report);
  return result;
}
