// Gradient descent on one network, an epoch at a time.
import { setImmediate as breathe } from 'node:timers/promises';
import type { Examples, TrainingSettings } from '@nearblue/models/learning';
import type { LossCurve, TensorFlow } from '@nearblue/models';
import type { Random } from '@nearblue/science/synthesis';
import type { Tensor } from '@tensorflow/tfjs-core';
import { layersOf, type Dense } from './dense';

type Tf = TensorFlow['tf'];

export type Schedule = Pick<
  TrainingSettings,
  'epochs' | 'batchSize' | 'learningRate' | 'decay' | 'patience' | 'leastGain' | 'dropout'
>;

export interface Lesson extends Schedule {
  widths: readonly number[];
  /** Of the hidden layers, in place of ReLU. */
  activation?: 'tanh';
  loss: keyof typeof LOSSES;
  /** An epoch's examples, in the order in which to learn them. They depend on its number alone. */
  drawEpoch: (epoch: number) => Promise<Examples>;
  /** Likewise, the random numbers of its dropout. */
  randomFor?: (epoch: number) => Random;
  validation: Examples;
}

/** All that the next epoch depends on, so a fit that carries on from it ends as if it had never stopped. */
export interface FitState {
  curve: LossCurve;
  done: boolean;
  /** The weights with the least validation loss so far. */
  best: Float32Array;
  weights: Float32Array;
  adam: { steps: number; m: Float32Array; v: Float32Array };
}

/** The loss became NaN or infinite. The same settings would do so again. */
export class DivergedError extends Error {
  override name = 'DivergedError';
}

const LOSSES = {
  absolute: (tf: Tf, output: Tensor, target: Tensor) => tf.abs(tf.sub(output, target)),
  squared: (tf: Tf, output: Tensor, target: Tensor) => tf.square(tf.sub(output, target)),
  /** The negative log-likelihood of an absolute error, where the output is the log scale of a Laplace distribution. */
  laplace: (tf: Tf, output: Tensor, target: Tensor) =>
    tf.add(tf.mul(target, tf.exp(tf.neg(output))), output),
};

const ROWS_PER_CALL = 8192;
/** Native calls block, so the loop lets messages through this often. */
const STEPS_PER_BREATH = 64;

const tensorsOf = (tf: Tf, network: Dense): Tensor[] =>
  layersOf(network).flatMap(({ inputs, units, kernel, bias }) => [
    tf.tensor2d(kernel.slice(), [inputs, units]),
    tf.tensor1d(bias.slice()),
  ]);

const rowsOf = (tf: Tf, values: Float32Array, width: number, from: number, count: number) => {
  const rows = values.slice(from * width, (from + count) * width);
  return tf.tensor2d(rows, [rows.length / width, width]);
};

type Thinning = (hidden: Tensor) => Tensor;

/** Dropout (Srivastava et al. 2014) from our own random numbers, so that every backend drops the same units. */
const dropping =
  (tf: Tf, share: number, { uniform }: Random): Thinning =>
  (hidden) => {
    const mask = new Float32Array(hidden.size);
    for (let i = 0; i < mask.length; i++) if (uniform() >= share) mask[i] = 1 / (1 - share);
    return tf.mul(hidden, tf.tensor(mask, hidden.shape));
  };

function forward(
  tf: Tf,
  tensors: readonly Tensor[],
  input: Tensor,
  { activation, thin }: Pick<Lesson, 'activation'> & { thin?: Thinning } = {},
): Tensor {
  let layer = input;
  for (let i = 0; i < tensors.length; i += 2) {
    if (i > 0) layer = tf[activation ?? 'relu'](layer);
    if (i > 0 && thin) layer = thin(layer);
    layer = tf.add(tf.matMul(layer, tensors[i]), tensors[i + 1]);
  }
  return layer;
}

export function predict(tf: Tf, network: Dense, features: Float32Array): Float32Array {
  const [inputs, units] = [network.widths[0], network.widths[network.widths.length - 1]];
  const outputs = new Float32Array((features.length / inputs) * units);
  for (let row = 0; row * inputs < features.length; row += ROWS_PER_CALL) {
    tf.tidy(() => {
      const input = rowsOf(tf, features, inputs, row, ROWS_PER_CALL);
      outputs.set(forward(tf, tensorsOf(tf, network), input).dataSync(), row * units);
    });
  }
  return outputs;
}

/** The mean loss of some rows, as a function of the network's tensors. */
function lossOn(
  tf: Tf,
  lesson: Lesson,
  examples: Examples,
  from: number,
  count: number,
  thin?: Thinning,
) {
  const [inputs, units] = [lesson.widths[0], lesson.widths[lesson.widths.length - 1]];
  const targets = examples.targets.subarray(from * units, (from + count) * units);
  const rows = targets.length / units;
  const input = rowsOf(tf, examples.features, inputs, from, rows);
  const [target, weight] = [
    targets.map((value) => value || 0),
    targets.map((value) => (Number.isNaN(value) ? 0 : 1 / targets.length)),
  ].map((values) => tf.tensor2d(values, [rows, units]));
  return (...tensors: Tensor[]) =>
    tf.sum(
      tf.mul(
        LOSSES[lesson.loss](tf, forward(tf, tensors, input, { ...lesson, thin }), target),
        weight,
      ),
    );
}

/**
 * One step of Adam (Kingma and Ba 2015). TensorFlow.js's own makes a dozen backend calls for each
 * tensor, which on networks this small take longer than the gradients, and its state does not restore exactly.
 */
function adamStep({ weights, adam }: FitState, gradients: ArrayLike<number>[], rate: number): void {
  const { m, v } = adam;
  adam.steps++;
  const [mScale, vScale] = [1 / (1 - 0.9 ** adam.steps), 1 / (1 - 0.999 ** adam.steps)];
  let i = 0;
  for (const gradient of gradients) {
    for (let k = 0; k < gradient.length; k++, i++) {
      m[i] = 0.9 * m[i] + 0.1 * gradient[k];
      v[i] = 0.999 * v[i] + 0.001 * gradient[k] * gradient[k];
      weights[i] -= (rate * m[i] * mScale) / (Math.sqrt(v[i] * vScale) + 1e-7);
    }
  }
}

export function startFit(network: string, { weights }: Dense): FitState {
  const zeros = () => new Float32Array(weights.length);
  return {
    curve: { network, training: [], validation: [], keptEpoch: 0, stoppedEarly: false },
    done: false,
    best: weights.slice(),
    weights: weights.slice(),
    adam: { steps: 0, m: zeros(), v: zeros() },
  };
}

/** Whether the last `patience` epochs have all failed to better what came before by the share `leastGain`. */
export function hasStalled(
  losses: readonly number[],
  { patience, leastGain }: Pick<Schedule, 'patience' | 'leastGain'>,
): boolean {
  if (losses.length <= patience) return false;
  const before = Math.min(...losses.slice(0, -patience));
  return Math.min(...losses.slice(-patience)) >= before - leastGain * Math.abs(before);
}

/** Learns one more epoch, and changes `state` to match. */
export async function fitEpoch(tf: Tf, lesson: Lesson, state: FitState): Promise<void> {
  const { widths, epochs, batchSize, learningRate, validation, dropout, randomFor } = lesson;
  const { curve } = state;
  const [epoch, network] = [curve.training.length, { widths, weights: state.weights }];
  const finite = (loss: number) => {
    if (Number.isFinite(loss)) return loss;
    throw new DivergedError(
      `The loss of ${curve.network} became ${loss} in epoch ${epoch + 1}, so no model was registered. Lower --learning-rate.`,
    );
  };
  const examples = await lesson.drawEpoch(epoch);
  const thin = dropout && randomFor ? dropping(tf, dropout, randomFor(epoch)) : undefined;
  const steps = Math.max(1, Math.floor(examples.features.length / widths[0] / batchSize));
  let total = 0;
  for (let step = 0; step < steps; step++) {
    const progress = lesson.decay === 'cosine' ? (epoch + step / steps) / epochs : 0;
    tf.tidy(() => {
      const loss = lossOn(tf, lesson, examples, step * batchSize, batchSize, thin);
      const { value, grads } = tf.valueAndGrads(loss)(tensorsOf(tf, network));
      total += finite(value.dataSync()[0]);
      const gradients = grads.map((gradient) => gradient.dataSync());
      adamStep(state, gradients, (learningRate * (1 + Math.cos(Math.PI * progress))) / 2);
    });
    if (step % STEPS_PER_BREATH === 0) await breathe();
  }
  // ReLU can hide a weight that is NaN from the loss.
  finite(state.weights.reduce((sum, weight) => sum + weight, 0));

  const checked = tf.tidy(
    () => lossOn(tf, lesson, validation, 0, Infinity)(...tensorsOf(tf, network)).dataSync()[0],
  );
  const [training, validated] = [total / steps, finite(checked)].map((loss) =>
    Number(loss.toPrecision(6)),
  );
  if (validated < Math.min(...curve.validation)) {
    state.best = state.weights.slice();
    curve.keptEpoch = epoch + 1;
  }
  curve.training.push(training);
  curve.validation.push(validated);
  curve.stoppedEarly = epoch + 1 < epochs && hasStalled(curve.validation, lesson);
  state.done = curve.stoppedEarly || epoch + 1 === epochs;
}
