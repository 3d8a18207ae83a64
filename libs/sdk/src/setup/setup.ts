import { choose } from '@nearblue/core/errors';
import {
  availableEngine,
  describeDevice,
  NATIVE_BUILDS,
  NATIVE_PACKAGE,
  type Device,
} from '@nearblue/models';
import { findTemporal } from '@nearblue/temporal';
import { findDevice } from '@nearblue/training';
import { installTensorFlow } from '@nearblue/training/tensorflow';
import { cancellable, type Caller, type Options } from '../caller';
import { answer } from '../outcome';

/** Installs the native backend, and tries it. */
async function setUpTraining(caller: Caller, name: string): Promise<Device> {
  const { say } = caller;
  const build = choose('TensorFlow build', name, NATIVE_BUILDS);
  const folder = await cancellable(caller, (signal) => installTensorFlow(build, say, signal));
  say(`${NATIVE_PACKAGE} is in ${folder}`);
  const device = await findDevice();
  if (build === 'gpu' && device.kind !== 'gpu')
    say(
      'warning: TensorFlow finds no GPU here. Check nvidia-smi; NEARBLUE_LOG=info shows what TensorFlow says.',
    );
  return device;
}

export async function setup(options: Options) {
  const training =
    options.tensorflow === undefined ? undefined : await setUpTraining(options, options.tensorflow);
  const found = {
    temporal: await findTemporal(options.say),
    inference: await availableEngine(),
    training,
  };
  return answer(found, [
    `Temporal server: ${found.temporal}`,
    `Networks run on: ${found.inference}`,
    ...(training ? [`Training runs on: ${describeDevice(training)}`] : []),
  ]);
}
