import { availableEngine, describeDevice, installedNative } from '@nearblue/models';
import { ATMOSPHERE, findInstrument, SENSOR_IDS } from '@nearblue/sensors';
import { asUnwritable, checkStore } from '@nearblue/store';
import { installedTemporal } from '@nearblue/temporal';
import { findDevice } from '@nearblue/training';
import { check, checkEarthdata, type Check } from '@nearblue/transfer/earthdata';
import { Connection } from '@temporalio/client';
import { loadClientConnectConfig } from '@temporalio/envconfig';
import type { Options } from '../caller';
import { earthdataOf } from '../options/sources';
import { storeOf } from '../options/values';
import { answer } from '../outcome';
import { SLOW_ENGINE } from '../temporal/slow-engine';

const warning = (detail: string) => ({ status: 'warning' as const, detail });

async function temporal() {
  const { connectionOptions } = loadClientConnectConfig();
  const { address } = connectionOptions;
  if (!address)
    return (
      installedTemporal() ??
      warning('the server is not fetched yet. The first run or "nearblue setup" does that.')
    );
  await Connection.connect({ ...connectionOptions, connectTimeout: '5 seconds' }).catch(() => {
    throw new Error(
      `Cannot reach ${address}. Check TEMPORAL_ADDRESS, or unset it to use the embedded server.`,
    );
  });
  return `the cluster at ${address} answers`;
}

async function inference() {
  return (await availableEngine()) === 'onnxruntime' ? 'ONNX Runtime' : warning(SLOW_ENGINE);
}

async function training() {
  const device = await findDevice();
  const advice = installedNative() ? '' : '. "nearblue setup --tensorflow gpu" adds GPU support';
  return `on a ${describeDevice(device)}${advice}`;
}

function usable(location: string): Promise<string> {
  return checkStore(location).catch((error: unknown) => {
    throw asUnwritable(error, location);
  });
}

/** Says what would stop a run, without starting one. */
export async function doctor(options: Options) {
  const location = storeOf(options);
  const { sensor } = options;
  const sensors = sensor
    ? [sensor === ATMOSPHERE ? sensor : findInstrument(sensor).id]
    : SENSOR_IDS;
  const checks: Check[] = (
    await Promise.all([
      check('Temporal', temporal),
      check('inference', inference),
      check('training', training),
      check('store', () => usable(location)),
      checkEarthdata(earthdataOf(options), sensors),
    ])
  ).flat();
  const ok = checks.every(({ status }) => status !== 'failed');
  const width = Math.max(...checks.map(({ name }) => name.length));
  const lines = checks.map(
    ({ name, status, detail }) => `${status.padEnd(8)}${name.padEnd(width)}  ${detail}`,
  );
  return answer({ ok, checks }, lines, ok ? undefined : { messages: [], badInput: false });
}
