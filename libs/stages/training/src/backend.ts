// What a training runs on: tfjs-node-gpu where it is installed, else TensorFlow.js's WebAssembly.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { assetPath } from '@nearblue/core/assets';
import { choose, messageOf } from '@nearblue/core/errors';
import {
  installedNative,
  loadTensorFlow,
  NATIVE_PACKAGE,
  type Device,
  type TensorFlow,
} from '@nearblue/models';

export interface Backend {
  tf: TensorFlow['tf'];
  device: Device;
}

/** The worker cannot train as it was asked to, and trying again there cannot help. */
class DeviceError extends Error {
  override name = 'DeviceError';
}

const INSTALL_GPU = '"nearblue setup --tensorflow gpu"';

const cpuName = () => cpus().at(0)?.model.trim() ?? process.arch;

/** The binding takes the last GPU that it may see. */
function gpuName(): string {
  const visible = process.env.CUDA_VISIBLE_DEVICES?.split(',').at(-1);
  const query = ['--query-gpu=name', '--format=csv,noheader', ...(visible ? ['-i', visible] : [])];
  const { status, stdout } = spawnSync('nvidia-smi', query, { encoding: 'utf8', timeout: 10_000 });
  return (status === 0 && stdout.trim().split('\n').at(-1)) || 'unnamed GPU';
}

/** Loads the package as it is installed below a folder. Nothing, if it is not there. */
function loadNative(folder: string): Backend | undefined {
  const require = createRequire(join(folder, 'package.json'));
  try {
    require.resolve(NATIVE_PACKAGE);
  } catch {
    return undefined;
  }
  // The package calls these two, which Node.js 23 removed.
  Object.assign(require('node:util') as object, {
    isArray: Array.isArray,
    isNullOrUndefined: (value: unknown) => value === null || value === undefined,
  });
  try {
    const tf = require(NATIVE_PACKAGE) as TensorFlow['tf'];
    const { isUsingGpuDevice, binding } = tf.backend() as unknown as {
      isUsingGpuDevice: boolean;
      binding: { TF_Version: string };
    };
    const backend = `tfjs-node-gpu ${tf.version_core}, TensorFlow ${binding.TF_Version}`;
    return {
      tf,
      device: isUsingGpuDevice
        ? { kind: 'gpu', name: gpuName(), backend }
        : { kind: 'cpu', name: cpuName(), backend },
    };
  } catch (error) {
    throw new DeviceError(
      `${NATIVE_PACKAGE} in ${folder} does not load (${messageOf(error).split('\n')[0]}). Remove it and run "nearblue setup --tensorflow gpu" or "cpu" again, or set NEARBLUE_TRAIN_ON=wasm.`,
    );
  }
}

export async function openBackend(requireGpu = false): Promise<Backend> {
  const wanted = choose('NEARBLUE_TRAIN_ON', process.env.NEARBLUE_TRAIN_ON || 'native', [
    'native',
    'wasm',
  ]);
  const native = wanted === 'native' ? loadNative(installedNative() ?? assetPath()) : undefined;
  if (requireGpu && native?.device.kind !== 'gpu') {
    const cause = native
      ? `${native.device.backend} found none. Check that nvidia-smi shows one, and run ${INSTALL_GPU}`
      : wanted === 'wasm'
        ? 'NEARBLUE_TRAIN_ON is wasm. Unset it'
        : `${NATIVE_PACKAGE} is not installed. Run ${INSTALL_GPU}`;
    throw new DeviceError(
      `--require-gpu: the worker has no GPU to train on: ${cause} on the worker.`,
    );
  }
  if (native) return native;
  const { tf } = await loadTensorFlow();
  return {
    tf,
    device: {
      kind: 'cpu',
      name: cpuName(),
      backend: `TensorFlow.js ${tf.version_core}, WebAssembly`,
    },
  };
}
