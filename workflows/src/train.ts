import type { TrainJob, TrainResult } from '@nearblue/jobs';
import { gpu, pixels, records } from './activities';
import { announcingFailure } from './notices';
import { trackProgress } from './progress';

/** Simulates spectra, trains on them, scores the model and registers it. Nothing is promoted. */
export const train = (job: TrainJob) => announcingFailure(job, () => trainSteps(job));

async function trainSteps(job: TrainJob): Promise<TrainResult> {
  const { store } = job;
  const progress = trackProgress();
  const stage = (name: string) => progress.show({ stage: name, done: 0, total: 0 });
  if (job.requireGpu) {
    stage('looking for a GPU');
    await gpu.requireGpu(store, {});
  }
  stage('simulating spectra');
  await pixels.synthesiseSpectra(store, job);
  stage('training');
  const { run, reused } = await gpu.fitModel(store, job);
  stage('validating');
  const id = await pixels.validateModel(store, { job, run });
  stage('registering');
  const registered = await records.registerModel(store, { job, id });
  return { ...registered, status: reused ? 'reused' : 'built' };
}
