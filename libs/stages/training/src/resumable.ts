import type { TrainingProgress } from '@nearblue/jobs';
import type { Store } from '@nearblue/store';
import type { Backend } from './backend';
import { loadCheckpoint, saveCheckpoint, type Checkpoint } from './checkpoint';
import { DivergedError, fitEpoch, startFit } from './fit';
import type { Course } from './sets';

export interface Fitted {
  /** The key of the run's record. */
  run: string;
  reused: boolean;
}

export interface Run {
  key: string;
  isFinished: (checkpoint: Checkpoint) => boolean;
  /** Fits each network through `fit`, which carries on from the checkpoint and saves every epoch. */
  learn: (fit: Course['fit'], checkpoint: Checkpoint) => Promise<unknown>;
}

/** Takes a run from its last checkpoint to its end. */
export async function resume(
  store: Store,
  { key, isFinished, learn }: Run,
  { tf, device }: Backend,
  report: (progress: TrainingProgress) => void,
): Promise<Fitted> {
  const checkpoint = (await loadCheckpoint(store, key)) ?? {
    device,
    seconds: 0,
    resumed: [],
    fits: [],
  };
  if (isFinished(checkpoint)) return { run: key, reused: true };
  const last = checkpoint.fits.at(-1)?.curve;
  if (last) checkpoint.resumed.push({ network: last.network, afterEpoch: last.training.length });

  const startedMs = performance.now() - 1000 * checkpoint.seconds;
  const save = () =>
    saveCheckpoint(store, key, { ...checkpoint, seconds: (performance.now() - startedMs) / 1000 });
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
  try {
    await learn(fit, checkpoint);
  } catch (error) {
    if (error instanceof DivergedError) await store.remove(key);
    throw error;
  }
  await save();
  return { run: key, reused: false };
}
