// Loaded only when a product of radiances is looked at, since that takes a while.
import type { Surroundings } from '@nearblue/download';
import type { PeriodJob } from '@nearblue/jobs';
import { chooseModel, planOrbits } from '@nearblue/radiances';
import type { Store } from '@nearblue/store';

/** A dry run's findings, and the job of the standard sensor's composite. */
export async function surveyOrbits(store: Store, dryRun: PeriodJob, surroundings: Surroundings) {
  const { job, standard } = await chooseModel(store, dryRun);
  const { report = '', downloads } = await planOrbits(store, job, surroundings);
  return { report, downloads, standard };
}
