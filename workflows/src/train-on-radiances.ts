import type { RadianceTrainJob, TrainResult } from '@nearblue/jobs';
import { ApplicationFailure, executeChild, workflowInfo } from '@temporalio/workflow';
import { gpu, pixels } from './activities';
import { buildPeriod } from './build-period';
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
  stage('pairing orbits with the standard maps');
  const { product, settings, period, heldOut, dates } = job;
  const pairing = {
    settings,
    period,
    subject: { products: [product] },
    collocate: { heldOut, dates },
  };
  const { collocated } = await progress.child(
    `${workflowInfo().workflowId}/collocation`,
    (workflowId) =>
      executeChild(buildPeriod, {
        workflowId,
        args: [pairing, { run: workflowInfo().firstExecutionRunId }],
        staticSummary: `Orbits and standard maps of ${period.name}`,
        cancellationType: 'WAIT_CANCELLATION_COMPLETED',
      }),
  );
  if (!collocated) throw ApplicationFailure.nonRetryable('No orbit was paired');
  stage('finding the principal components');
  const { prepared, report } = await pixels.prepareRadiances(store, { job, ...collocated });
  stage('training');
  const { run, reused } = await gpu.fitRadiances(store, { job, prepared });
  stage('validating');
  const registered = await pixels.registerRadianceModel(store, { job, prepared, run });
  return { ...registered, status: reused ? 'reused' : 'built', report };
}
