import { FILE_NAMES, loadTensorFlow, type NetworkFiles } from '@nearblue/models';
import type { Tensor } from '@tensorflow/tfjs-core';
import type { LayersModel } from '@tensorflow/tfjs-layers';
import onnxProto from 'onnx-proto';

const { ModelProto, TensorProto } = onnxProto.onnx;
const FLOAT = TensorProto.DataType.FLOAT;

const bytesOf = (tensor: Tensor) => new Uint8Array(Float32Array.from(tensor.dataSync()).buffer);

const matrix = (name: string, columns: number) => ({
  name,
  type: {
    tensorType: { elemType: FLOAT, shape: { dim: [{ dimParam: 'rows' }, { dimValue: columns }] } },
  },
});

/** A dense ReLU network as ONNX: `features` in, `outputs` out. */
function toOnnx(model: LayersModel, description: string): Uint8Array {
  const layers = model.layers.map((layer) => layer.getWeights());
  const last = layers.length - 1;
  const graph = {
    name: 'network',
    input: [matrix('features', layers[0][0].shape[0])],
    output: [matrix('outputs', layers[last][1].shape[0])],
    initializer: layers.flatMap((tensors, i) =>
      tensors.map((tensor, j) => ({
        name: `${j === 0 ? 'kernel' : 'bias'}_${i}`,
        dims: tensor.shape,
        dataType: FLOAT,
        rawData: bytesOf(tensor),
      })),
    ),
    node: layers.flatMap((_, i) => [
      {
        opType: 'Gemm',
        input: [i === 0 ? 'features' : `relu_${i - 1}`, `kernel_${i}`, `bias_${i}`],
        output: [i === last ? 'outputs' : `dense_${i}`],
      },
      ...(i === last ? [] : [{ opType: 'Relu', input: [`dense_${i}`], output: [`relu_${i}`] }]),
    ]),
  };
  const header = { irVersion: 8, opsetImport: [{ version: 13 }], producerName: 'nearblue' };
  return ModelProto.encode({ ...header, docString: description, graph }).finish();
}

/** A trained network as ONNX, and in TensorFlow.js's own layers format. */
export async function exportNetwork(
  model: LayersModel,
  description: string,
): Promise<NetworkFiles> {
  const { tf } = await loadTensorFlow();
  const { data, specs } = await tf.io.encodeWeights(
    model.weights.map((weight) => ({ name: weight.originalName, tensor: weight.read() })),
  );
  const json = {
    format: 'layers-model',
    modelTopology: model.toJSON(null, false),
    weightsManifest: [{ paths: [FILE_NAMES.tfjsWeights], weights: specs }],
  };
  return {
    onnx: toOnnx(model, description),
    tfjsModel: Buffer.from(JSON.stringify(json)),
    tfjsWeights: new Uint8Array(data),
  };
}
