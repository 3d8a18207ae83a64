// The commands for the demo and set-up. Each gives its exit code.
import { choose } from '@nearblue/core/errors';
import {
  availableEngine,
  describeDevice,
  NATIVE_BUILDS,
  NATIVE_PACKAGE,
  type Device,
} from '@nearblue/models';
import { findTemporal } from '@nearblue/temporal';
import { installTensorFlow } from '@nearblue/training/tensorflow';
import { findDevice } from '@nearblue/training';
import type { Options } from './options';
import { onInterrupt } from './signals';
import { print, printJson, say } from './terminal';

export { demo } from './demo';
export { doctor } from './doctor';

/** Installs the native backend, and tries it. */
async function setUpTraining(name: string): Promise<Device> {
  const build = choose('TensorFlow build', name, NATIVE_BUILDS);
  const interrupted = new AbortController();
  const stopListening = onInterrupt(() => interrupted.abort());
  const folder = await installTensorFlow(build, say, interrupted.signal).finally(stopListening);
  say(`${NATIVE_PACKAGE} is in ${folder}`);
  const device = await findDevice();
  if (build === 'gpu' && device.kind !== 'gpu')
    say(
      'warning: TensorFlow finds no GPU here. Check nvidia-smi; NEARBLUE_LOG=info shows what TensorFlow says.',
    );
  return device;
}

export async function setup(options: Options & { tensorflow?: string }): Promise<number> {
  const training =
    options.tensorflow === undefined ? undefined : await setUpTraining(options.tensorflow);
  const found = { temporal: await findTemporal(say), inference: await availableEngine(), training };
  if (options.json) printJson(found);
  else {
    print(`Temporal server: ${found.temporal}\nNetworks run on: ${found.inference}`);
    if (training) print(`Training runs on: ${describeDevice(training)}`);
  }
  return 0;
}
