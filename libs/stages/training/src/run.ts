// One training run on one backend, from its last checkpoint to its end.
import { findLearner } from '@nearblue/catalogue';
import { InputError } from '@nearblue/errors';
import { upstreamOf } from '@nearblue/evaluation';
import type { TrainingProgress, TrainJob } from '@nearblue/jobs';
import { entryOf, filesAt, isUsed, modelsIn, type ModelFiles } from '@nearblue/models';
import { keyOf, type Store } from '@nearblue/store';
import type { Backend } from './backend';
import { loadCheckpoint, saveCheckpoint } from './checkpoint';
import { learnModel, TRAINING_VERSION } from './course';
import { loadData, simulatedKey } from './data';
import { DivergedError, fitEpoch, startFit } from './fit';
import type { Course } from './lessons';
import { networksIn } from './onnx';

export interface Fitted {
  /** The key of the run's record. */
  run: string;
  reused: boolean;
}

export const dataHash = (job: TrainJob) =>
  keyOf([
    simulatedKey(job),
    job.measured.flatMap((set) => (isUsed(set) ? [set.table, set.share] : [])),
    ...Object.values(job.upstream ?? {}),
  ]);

export async function parentOf(store: Store, job: TrainJob): Promise<ModelFiles | undefined> {
  if (!job.parent) return undefined;
  const entry = await entryOf(store, job, job.parent);
  if (entry) return filesAt(entry);
  throw new InputError(`This worker has no model ${job.parent} to start from. Upgrade the worker.`);
}

/** A run belongs to one backend and kind of device, so its model is what an unbroken run there gives. */
export async function runTraining(
  store: Store,
  job: TrainJob,
  { tf, device }: Backend,
  report: (progress: TrainingProgress) => void,
): Promise<Fitted> {
  const { settings, parent } = job;
  const made = [TRAINING_VERSION, dataHash(job), settings, parent, device.backend, device.kind];
  const run = `training/runs/${keyOf(made)}.json`;
  const checkpoint = (await loadCheckpoint(store, run)) ?? {
    device,
    seconds: 0,
    resumed: [],
    fits: [],
  };
  if (checkpoint.learnt) return { run, reused: true };
  const last = checkpoint.fits.at(-1)?.curve;
  if (last) checkpoint.resumed.push({ network: last.network, afterEpoch: last.training.length });

  const startedMs = performance.now() - 1000 * checkpoint.seconds;
  const save = () =>
    saveCheckpoint(store, run, { ...checkpoint, seconds: (performance.now() - startedMs) / 1000 });
  const fit: Course['fit'] = async (network, lesson, initial) => {
    const state =
      checkpoint.fits.find(({ curve }) => curve.network === network) ?? startFit(network, initial);
    if (!checkpoint.fits.includes(state)) checkpoint.fits.push(state);
    while (!state.done) {
      await fitEpoch(tf, lesson, state);
      await save();
      const { training, validation } = state.curve;
      const epoch = training.length;
      const [loss, validationLoss] = [training[epoch - 1], validation[epoch - 1]];
      report({ device, network, epoch, epochs: lesson.epochs, loss, validationLoss });
    }
    return { widths: lesson.widths, weights: state.best };
  };

  const [start, learner] = [await parentOf(store, job), findLearner(job)];
  try {
    checkpoint.learnt = await learnModel({
      tf,
      settings,
      learner,
      upstream: await upstreamOf(learner, job.sensor, modelsIn(store, job.upstream)),
      data: await loadData(store, job),
      parent:
        start && [start.network, ...(start.further ?? [])].map(({ onnx }) => networksIn(onnx)),
      fit,
    });
  } catch (error) {
    if (error instanceof DivergedError) await store.remove(run);
    throw error;
  }
  await save();
  return { run, reused: false };
}
