// The commands for composites and set-up. Each gives its exit code.
import { choose } from '@nearblue/errors';
import { saveFrame } from '@nearblue/matchup';
import {
  availableEngine,
  describeDevice,
  NATIVE_BUILDS,
  NATIVE_PACKAGE,
  type Device,
} from '@nearblue/models';
import { createStore } from '@nearblue/store';
import { findTemporal } from '@nearblue/temporal';
import { installTensorFlow } from '@nearblue/tensorflow';
import { findDevice } from '@nearblue/training';
import { noticeSlowEngine, withPool } from './local-worker';
import { readStations } from './matchup';
import type { Options } from './options';
import { checkedRequest } from './request';
import { runReprocess } from './run-workflow';
import { onInterrupt } from './signals';
import { protocolOf } from './station-options';
import { report } from './summary';
import { print, printJson, say } from './terminal';

export { demo } from './demo';
export { doctor } from './doctor';

export async function reprocess(options: Options): Promise<number> {
  const { request, warnings } = checkedRequest(options);
  for (const warning of warnings) say(`warning: ${warning}`);
  const insitu = options.insitu && {
    protocol: protocolOf(options),
    stations: await readStations(options),
  };
  return withPool(options, async (pool) => {
    const store = await createStore(request.settings.store);
    if (insitu) request.insitu = { ...insitu, stations: await saveFrame(store, insitu.stations) };
    if (options.worker) await noticeSlowEngine(request);
    return report(store, await runReprocess(request, options.worker ? pool : undefined), options);
  });
}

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
