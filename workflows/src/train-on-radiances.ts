import type { RadianceTrainJob, TrainResult } from '@nearblue/jobs';
import { gpu, pixels, planning } from './activities';
import { gatherDays } from './gather-days';
import { announcingFailure } from './notices';
import { trackProgress } from './progress';

/** Pairs orbits with the standard maps, finds the components, trains, scores the held-out period, and registers. Nothing is promoted. */
export const trainOnRadiances = (job: RadianceTrainJob) =>
  announcingFailure(job.settings, () => trainSteps(job));

async function trainSteps(job: RadianceTrainJob): Promise<TrainResult> {
  const { store } = job.settings;
  const progress = trackProgress();
  const stage = (name: string) => progress.show({ stage: name, done: 0, total: 0 });
  if (job.requireGpu) {
    stage('looking for a GPU');
    await gpu.requireGpu(store, {});
  }
  stage('finding orbits');
  const orbits = await planning.planOrbits(store, job);
  const days = await gatherDays(store, orbits, progress);
  stage('finding the principal components');
  const { prepared, report } = await pixels.prepareRadiances(store, {
    job,
    plan: orbits.plan,
    days,
  });
  stage('training');
  const { run, reused } = await gpu.fitRadiances(store, { job, prepared });
  stage('validating');
  const registered = await pixels.registerRadianceModel(store, { job, prepared, run });
  return { ...registered, status: reused ? 'reused' : 'built', report };
}
