import { loadTensorFlow, type NetworkFiles } from '@nearblue/models';
import type { SymbolicTensor } from '@tensorflow/tfjs-layers';
import { layersOf, type Dense } from './dense';
import { toOnnx } from './onnx';

/** Networks that share their input, as ONNX and in TensorFlow.js's own layers format. */
export async function exportNetworks(
  networks: readonly Dense[],
  weightsFile: string,
  description: string,
): Promise<NetworkFiles> {
  const { tf, tfl } = await loadTensorFlow();
  const input = tfl.input({ name: 'features', shape: [networks[0].widths[0]] });
  const ends = networks.map((network, branch) =>
    layersOf(network).reduce((before, { inputs, units, kernel, bias }, i, all) => {
      const activation = i < all.length - 1 ? (network.activation ?? 'relu') : 'linear';
      const layer = tfl.layers.dense({ name: `dense_${branch}_${i}`, units, activation });
      const after = layer.apply(before) as SymbolicTensor;
      tf.tidy(() =>
        layer.setWeights([tf.tensor2d(kernel.slice(), [inputs, units]), tf.tensor1d(bias.slice())]),
      );
      return after;
    }, input),
  );
  const output =
    ends.length > 1
      ? (tfl.layers.concatenate({ name: 'outputs' }).apply(ends) as SymbolicTensor)
      : ends[0];
  const model = tfl.model({ name: 'network', inputs: input, outputs: output });
  const { data, specs } = await tf.io.encodeWeights(
    model.weights.map((weight) => ({ name: weight.originalName, tensor: weight.read() })),
  );
  const json = {
    format: 'layers-model',
    modelTopology: model.toJSON(null, false),
    weightsManifest: [{ paths: [weightsFile], weights: specs }],
  };
  model.dispose();
  return {
    onnx: toOnnx(networks, description),
    tfjsModel: Buffer.from(JSON.stringify(json)),
    tfjsWeights: new Uint8Array(data),
  };
}
