import { loadTensorFlow } from '@nearblue/models';
import type { Random } from '@nearblue/synthesis';
import type { Tensor } from '@tensorflow/tfjs-core';
import type { LayersModel } from '@tensorflow/tfjs-layers';

/** Rows of features and of targets, each row by row. */
export interface Examples {
  features: Float32Array;
  targets: Float32Array;
}

export interface FitOptions {
  /** Widths from the input layer to the output layer. Hidden layers use ReLU. */
  widths: readonly number[];
  epochs: number;
  batchSize: number;
  learningRate: number;
  random: Random;
  /** One epoch's examples, in the order in which to learn them. */
  drawEpoch: () => Examples;
  onEpoch?: (epoch: number, loss: number) => void;
}

async function denseNetwork(widths: readonly number[], random: Random): Promise<LayersModel> {
  const { tfl } = await loadTensorFlow();
  const layers = widths.slice(1).map((units, i) =>
    tfl.layers.dense({
      name: `dense_${i}`,
      units,
      inputShape: i === 0 ? [widths[0]] : undefined,
      activation: i < widths.length - 2 ? 'relu' : 'linear',
      kernelInitializer: tfl.initializers.glorotUniform({
        seed: 1 + Math.floor(random.uniform() * 1e9),
      }),
    }),
  );
  return tfl.sequential({ name: 'network', layers });
}

/** Fits a dense network by Adam on the mean absolute error, with a cosine decay of the learning rate. */
export async function fitNetwork(options: FitOptions): Promise<LayersModel> {
  const { widths, epochs, batchSize, learningRate } = options;
  const { tf } = await loadTensorFlow();
  const model = await denseNetwork(widths, options.random);
  const optimizer = new (class extends tf.AdamOptimizer {
    decay(progress: number) {
      this.learningRate = (learningRate * (1 + Math.cos(Math.PI * progress))) / 2;
    }
  })(learningRate, 0.9, 0.999);
  const batchOf = (values: Float32Array, width: number, step: number) =>
    tf.tensor2d(values.slice(step * batchSize * width, (step + 1) * batchSize * width), [
      batchSize,
      width,
    ]);

  for (let epoch = 0; epoch < epochs; epoch++) {
    const { features, targets } = options.drawEpoch();
    const steps = Math.floor(features.length / widths[0] / batchSize);
    let loss = 0;
    for (let step = 0; step < steps; step++) {
      optimizer.decay((epoch + step / steps) / epochs);
      tf.tidy(() => {
        const input = batchOf(features, widths[0], step);
        const target = batchOf(targets, widths[widths.length - 1], step);
        const cost = optimizer.minimize(
          () => tf.mean(tf.abs(tf.sub(model.apply(input) as Tensor, target))),
          true,
        );
        loss += (cost?.dataSync()[0] ?? NaN) / steps;
      });
    }
    if (!Number.isFinite(loss))
      throw new Error(`Training diverged in epoch ${epoch + 1}. Lower the learning rate.`);
    options.onEpoch?.(epoch + 1, loss);
  }
  optimizer.dispose();
  return model;
}

/** Folds the standardisation of the inputs into the first layer, so that the network needs no scaler. */
export async function foldScaler(
  model: LayersModel,
  scaler: readonly { mean: number; sd: number }[],
): Promise<void> {
  const { tf } = await loadTensorFlow();
  tf.tidy(() => {
    const [kernel, bias] = model.layers[0].getWeights();
    const scaled = tf.div(kernel, tf.tensor2d(scaler.map(({ sd }) => [sd])));
    const shift = tf.matMul(tf.tensor2d([scaler.map(({ mean }) => mean)]), scaled);
    model.layers[0].setWeights([scaled, tf.sub(bias, tf.squeeze(shift, [0]))]);
  });
}
