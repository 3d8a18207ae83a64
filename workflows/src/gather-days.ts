import type { DayRef, PeriodJob } from '@nearblue/jobs';
import type { OrbitWork } from '@nearblue/radiances';
import { executeChild, workflowInfo } from '@temporalio/workflow';
import { downloads, pixels, planning } from './activities';
import { buildPeriod } from './build-period';
import { trackProgress, type Tracker } from './progress';

/** Gives the plan of the standard sensor's composite, or nothing if it has no granule then. */
export async function compositeStandard(
  job: PeriodJob,
  progress: Tracker,
): Promise<string | undefined> {
  const { settings, period } = job;
  const { plan } = await progress.child(
    `${workflowInfo().workflowId}/${settings.sensor}/${period.name}`,
    (workflowId) =>
      executeChild(buildPeriod, {
        workflowId,
        args: [job],
        staticSummary: `Standard retrieval: ${settings.sensor}, ${period.name}`,
        cancellationType: 'WAIT_CANCELLATION_COMPLETED',
      }),
  );
  return plan;
}

/** One day: read its orbits, composite the standard sensor, and collocate the two. Nothing, if it has no pixels. */
export async function gatherDay(
  store: string,
  ref: DayRef,
  lanes: number,
): Promise<string | undefined> {
  const progress = trackProgress();
  await progress.stage('reading orbits', await planning.unreadOrbits(store, ref), lanes, (orbit) =>
    downloads.readOrbit(store, { ...ref, orbit }),
  );
  const jobs = await planning.standardsFor(store, ref);
  if (jobs.length === 0) return undefined;
  const standards = await progress.stage('compositing the standard retrieval', jobs, 1, (job) =>
    compositeStandard(job, progress),
  );
  progress.show({ stage: 'collocating', done: 0, total: 0 });
  return pixels.collocateDay(store, { ...ref, standards });
}

/** Gives the keys of the days' records. Days go in turn, since neighbours share orbits and composites. */
export async function gatherDays(
  store: string,
  { plan, days, lanes }: OrbitWork,
  progress: Tracker,
): Promise<string[]> {
  const keys = await progress.stage('gathering days', days, 1, (day) => {
    const date = new Date(day * 86_400_000).toISOString().slice(0, 10);
    return progress.child(`${workflowInfo().workflowId}/${date}`, (workflowId) =>
      executeChild(gatherDay, {
        workflowId,
        args: [store, { plan, day }, lanes],
        staticSummary: `Orbits and standard maps of ${date}`,
        cancellationType: 'WAIT_CANCELLATION_COMPLETED',
      }),
    );
  });
  return keys.flatMap((key) => key ?? []);
}
