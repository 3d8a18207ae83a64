// A dense network as plain numbers, which any backend can run and any file can hold.
import type { Random } from '@nearblue/science/synthesis';

export interface Dense {
  /** From the input layer to the output layer. */
  widths: readonly number[];
  /** Of the hidden layers, in place of ReLU. */
  activation?: 'sigmoid';
  /** Layer by layer: the kernel, row by row, then the bias. */
  weights: Float32Array;
}

export interface Layer {
  inputs: number;
  units: number;
  kernel: Float32Array;
  bias: Float32Array;
}

/** Views of a network's weights. */
export function layersOf({ widths, weights }: Dense): Layer[] {
  let at = 0;
  return widths.slice(1).map((units, i) => ({
    inputs: widths[i],
    units,
    kernel: weights.subarray(at, (at += widths[i] * units)),
    bias: weights.subarray(at, (at += units)),
  }));
}

export const copyOf = ({ widths, weights }: Dense): Dense => ({ widths, weights: weights.slice() });

/** Glorot's uniform draw. The last layer starts small, so that the first outputs are near zero. */
export function randomDense(widths: readonly number[], { uniform }: Random): Dense {
  const size = widths.slice(1).reduce((sum, units, i) => sum + (widths[i] + 1) * units, 0);
  const network = { widths, weights: new Float32Array(size) };
  layersOf(network).forEach(({ inputs, units, kernel }, i, all) => {
    const limit = Math.sqrt(6 / (inputs + units)) * (i === all.length - 1 ? 0.1 : 1);
    for (let k = 0; k < kernel.length; k++) kernel[k] = limit * (2 * uniform() - 1);
  });
  return network;
}

/** The network of sigmoid units that equals one of tanh units, since tanh(x) = 2 sigmoid(2x) - 1. */
export function asSigmoid(network: Dense): Dense {
  const copy = copyOf(network);
  layersOf(copy).forEach(({ units, kernel, bias }, i, all) => {
    const [inward, outward] = [i > 0 ? 2 : 1, i < all.length - 1 ? 2 : 1];
    if (i > 0) kernel.forEach((weight, k) => (bias[k % units] -= weight));
    kernel.set(kernel.map((weight) => inward * outward * weight));
    bias.set(bias.map((offset) => outward * offset));
  });
  return { ...copy, activation: 'sigmoid' };
}
