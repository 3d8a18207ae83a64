import { join } from 'node:path';
import {
  loadNetwork,
  loadShippedModel,
  readNetworkFiles,
  shippedModelFolder,
} from '@nearblue/models';
import { findSensor, SENSORS } from '@nearblue/sensors';
import { SHIPPED_SHAPES } from '@nearblue/synthesis';
import { describeWith, python } from '@nearblue/testing';
import { scoreUvModel, syntheticSplit, uvPreset } from '@nearblue/training';
import { estimateUv } from '@nearblue/uv-reflectance';
import { fitShapes } from './fit-shapes';
import { screenedSoPace } from './reference-data';

const modelFor = (sensor) => loadShippedModel('uv-reflectance', sensor.id);
const expectAtMost = (values, limits) =>
  values.forEach((value, i) => expect(value).toBeLessThanOrEqual(limits[i]));
const someSpectra = (sensor) => ({
  bandsNm: sensor.bandsNm,
  Rrs: syntheticSplit(sensor, { ...uvPreset(sensor), spectra: 500 }).heldOut.visible,
});

test.each(SENSORS)(
  '$id: MARD on the simulated hold-out is at most 3.0 / 1.6 / 0.6%',
  async (sensor) => {
    const model = await modelFor(sensor);
    expect(model.card.training).toMatchObject(uvPreset(sensor));
    const { n, mardPercent } = await scoreUvModel(
      model,
      syntheticSplit(sensor, uvPreset(sensor)).heldOut,
    );
    expect(n).toBe(40_000);
    expectAtMost(mardPercent, [3.0, 1.6, 0.6]);
  },
);

test.each(SENSORS)('$id: TensorFlow.js gives what ONNX Runtime gives', async (sensor) => {
  const model = await modelFor(sensor);
  const run = await loadNetwork(
    await readNetworkFiles(shippedModelFolder('uv-reflectance', sensor.id)),
    'tensorflow',
  );
  const [onnx, fallback] = [
    await estimateUv(someSpectra(sensor), model),
    await estimateUv(someSpectra(sensor), { ...model, run }),
  ];
  onnx.values.Rrs_360.forEach((value, i) =>
    expect(Math.abs(fallback.values.Rrs_360[i] / value - 1)).toBeLessThan(1e-5),
  );
});

describeWith('python')('in Python', () => {
  test('onnxruntime gives the same reflectance from the same file', async () => {
    const sensor = findSensor('modis-aqua');
    const spectra = someSpectra(sensor);
    const { values } = await estimateUv(spectra, await modelFor(sensor));
    const Rrs = Array.from(spectra.Rrs[0], (_, i) => spectra.Rrs.map((band) => band[i]));
    const theirs = python('run_onnx.py', {
      model: join(shippedModelFolder('uv-reflectance', sensor.id), 'model.onnx'),
      Rrs,
    });
    expect(theirs).toHaveLength(100);
    theirs.forEach((row, i) => expect(row[1] / values.Rrs_380[i]).toBeCloseTo(1, 4));
  });
});

describeWith('data')('on the screened SO-PACE measurements', () => {
  // The other four miss this at 360 nm; docs/validation.md has their figures.
  test.each(['viirs-snpp', 'modis-aqua'])(
    '%s has a MARD of at most 7.5 / 3.3 / 1.6%',
    async (id) => {
      const sensor = findSensor(id);
      const { n, mardPercent } = await scoreUvModel(
        await modelFor(sensor),
        screenedSoPace(sensor.bandsNm),
      );
      expect(n).toBe(1314);
      expectAtMost(mardPercent, [7.5, 3.3, 1.6]);
    },
  );

  test.each(SENSORS)('$id scores what its card says', async (sensor) => {
    const model = await modelFor(sensor);
    const { mardPercent } = await scoreUvModel(model, screenedSoPace(sensor.bandsNm));
    mardPercent.forEach((value, i) =>
      expect(value).toBeCloseTo(model.card.metrics['SO-PACE (measured)'].mardPercent[i], 2),
    );
  });

  test('the shipped phytoplankton statistics are what the tool derives', () => {
    expect(JSON.stringify(fitShapes())).toBe(JSON.stringify(SHIPPED_SHAPES));
  });
});
