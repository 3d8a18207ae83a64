// The periods that one run of a schedule brings up to date.
import { gridName, mapGrid } from '@nearblue/core/grid';
import { saveJobs, type JobList, type PeriodJob, type ScheduledJob } from '@nearblue/jobs';
import { DAY_MS, extentOf, periodAround, type Period } from '@nearblue/core/periods';
import { ATMOSPHERE } from '@nearblue/sensors';
import type { Store } from '@nearblue/store';
import { askedIn, periodOf } from './job';
import { listPublished, type Published } from './published';

/** A granule that is bad at its source is tried again in every run, so their number is bounded. */
const MOST_REVISITS = 100;

/** Whether the schedule would publish in the same folder, from the same source. */
function isOwn({ head, sensor }: Published, { settings, span }: ScheduledJob): boolean {
  const { grid } = head.settings;
  return (
    [settings.sensor, ATMOSPHERE].includes(sensor) &&
    askedIn(head).source === settings.source &&
    gridName(grid) === gridName(mapGrid(settings.resolution ?? grid.resolution, settings.bbox)) &&
    periodAround(span, extentOf(periodOf(head)).first).name === head.period
  );
}

/** The current period, the last, and the latest earlier ones that hold near-real-time files or lack failed ones. */
export async function planDue(
  store: Store,
  input: ScheduledJob & { atMs: number },
): Promise<JobList> {
  const { settings, subjects, span, atMs } = input;
  const current = periodAround(span, Math.floor(atMs / DAY_MS));
  const last = periodAround(span, extentOf(current).first - 1);
  const products = subjects.flatMap(({ products, variable }) => variable ?? products);
  const unfinished = new Map<string, Period>();
  for (const one of await listPublished(store, { products })) {
    if ('head' in one && one.head.tally.nrt + one.head.tally.failed > 0 && isOwn(one, input))
      unfinished.set(one.period, periodOf(one.head));
  }
  const earlier = [...unfinished.values()]
    .filter((period) => extentOf(period).first < extentOf(last).first)
    .sort((a, b) => extentOf(b).first - extentOf(a).first)
    .slice(0, MOST_REVISITS);
  const jobs = [current, last, ...earlier].flatMap((period) =>
    subjects.map((subject): PeriodJob => ({
      settings,
      period,
      subject,
      underWay: period === current,
    })),
  );
  return saveJobs(store, settings.store, jobs);
}
