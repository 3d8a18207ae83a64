import type { io, Tensor } from '@tensorflow/tfjs-core';
import type * as Onnx from 'onnxruntime-node';
import type { NetworkFiles } from './files';
import { loadTensorFlow } from './tensorflow';

/** Runs a network on `rows` rows of features, and gives its outputs row by row. */
export type Network = (features: Float32Array, rows: number) => Promise<Float32Array>;

export type Engine = 'onnxruntime' | 'tensorflow';

async function importOnnxRuntime(): Promise<typeof Onnx> {
  process.env.ORT_DISABLE_TELEMETRY = '1';
  return import('onnxruntime-node');
}

/** ONNX Runtime is optional: it has no build for Intel Macs, and its install can fail offline. */
export async function availableEngine(): Promise<Engine> {
  return importOnnxRuntime().then(
    () => 'onnxruntime',
    () => 'tensorflow',
  );
}

async function onnxNetwork({ onnx }: NetworkFiles): Promise<Network> {
  const { InferenceSession, Tensor } = await importOnnxRuntime();
  // Tiles already run on every core, one to a thread.
  const session = await InferenceSession.create(onnx, {
    intraOpNumThreads: 1,
    logSeverityLevel: 3,
  });
  return async (features, rows) => {
    const input = new Tensor('float32', features, [rows, features.length / rows]);
    const outputs = await session.run({ [session.inputNames[0]]: input });
    return outputs[session.outputNames[0]].data as Float32Array;
  };
}

async function tensorFlowNetwork({ tfjsModel, tfjsWeights }: NetworkFiles): Promise<Network> {
  const { tf, tfl } = await loadTensorFlow();
  const { modelTopology, weightsManifest } = JSON.parse(
    Buffer.from(tfjsModel).toString(),
  ) as io.ModelJSON;
  const weightData = new Uint8Array(tfjsWeights).buffer;
  const model = await tfl.loadLayersModel(
    tf.io.fromMemory({ modelTopology, weightSpecs: weightsManifest[0].weights, weightData }),
  );
  return async (features, rows) => {
    const output = tf.tidy(
      () => model.apply(tf.tensor2d(features, [rows, features.length / rows])) as Tensor,
    );
    const values = await output.data<'float32'>();
    output.dispose();
    return values;
  };
}

export function loadNetwork(files: NetworkFiles, engine: Engine): Promise<Network> {
  return engine === 'onnxruntime' ? onnxNetwork(files) : tensorFlowNetwork(files);
}
