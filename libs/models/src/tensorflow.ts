import type * as Core from '@tensorflow/tfjs-core';
import type * as Layers from '@tensorflow/tfjs-layers';

export interface TensorFlow {
  tf: typeof Core;
  tfl: typeof Layers;
}

let loading: Promise<TensorFlow> | undefined;

/** TensorFlow.js on its WebAssembly backend. It loads on first use, since most runs never need it. */
export function loadTensorFlow(): Promise<TensorFlow> {
  loading ??= (async () => {
    const { default: tf } = await import('@tensorflow/tfjs-core');
    const { default: tfl } = await import('@tensorflow/tfjs-layers');
    await import('@tensorflow/tfjs-backend-wasm');
    if (!(await tf.setBackend('wasm')))
      throw new Error("TensorFlow.js's WebAssembly backend did not start");
    return { tf, tfl };
  })();
  return loading;
}
