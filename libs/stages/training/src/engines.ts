// The check that a network's two exported forms agree.
import { loadNetwork, type NetworkFiles } from '@nearblue/models';
import { DivergedError } from './fit';

/** Rounding gives about 1e-6. A hundred times that means a wrong export. */
const GREATEST_DIFFERENCE = 1e-4;

/** The greatest difference between the two engines' outputs, relative where an output is above 1. */
export async function differenceBetweenEngines(
  files: NetworkFiles,
  features: Float32Array,
  rows: number,
): Promise<number> {
  const onnx = await (await loadNetwork(files, 'onnxruntime'))(features, rows);
  const tfjs = await (await loadNetwork(files, 'tensorflow'))(features, rows);
  const greatest = onnx.reduce(
    (most, value, i) => Math.max(most, Math.abs(value - tfjs[i]) / Math.max(1, Math.abs(value))),
    0,
  );
  return Number(greatest.toPrecision(2));
}

export function requireSameEngines(difference: number): number {
  if (difference <= GREATEST_DIFFERENCE) return difference;
  throw new DivergedError(
    `The network's ONNX and TensorFlow.js forms differ by ${difference}, so no model was registered. Its weights are probably huge: lower --learning-rate.`,
  );
}
