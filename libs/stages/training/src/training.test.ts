import { loadNetwork } from '@nearblue/models';
import { findSensor } from '@nearblue/sensors';
import { scoreUvModel, syntheticSplit, trainUvModel, uvPreset } from './index';

const sensor = findSensor('viirs-snpp');
const small = {
  ...uvPreset(sensor),
  spectra: 6000,
  epochs: 8,
  batchSize: 64,
  hiddenWidths: [16, 16],
};

test('a short training beats a constant ratio by half, and its seed decides the model', async () => {
  const { card, files } = await trainUvModel(sensor, small);
  const { heldOut } = syntheticSplit(sensor, small);
  const trained = await scoreUvModel(
    { card, run: await loadNetwork(files, 'onnxruntime') },
    heldOut,
  );
  const flat = await scoreUvModel(
    { card, run: async (_features, rows) => new Float32Array(3 * rows) },
    heldOut,
  );
  expect(trained.mardPercent[0]).toBeLessThan(flat.mardPercent[0] / 2);
  expect((await trainUvModel(sensor, small)).card.id).toBe(card.id);
  expect((await trainUvModel(sensor, { ...small, seed: 2, epochs: 1 })).card.id).not.toBe(card.id);
});

test('a training that diverges gives no model', async () => {
  await expect(
    trainUvModel(sensor, { ...small, epochs: 1, learningRate: Infinity }),
  ).rejects.toThrow('diverged');
});
