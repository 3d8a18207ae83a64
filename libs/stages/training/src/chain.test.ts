import { findLearner } from '@nearblue/products';
import { benchmark, scoreModel } from '@nearblue/validation/evaluation';
import { forFineTuning } from '@nearblue/models/learning';
import { currentEntry, entryOf, filesAt, loadTensorFlow, toModel } from '@nearblue/models';
import { memoryStore } from '@nearblue/store';
import { scratchFolders } from '@nearblue/testing';
import { HOLD_OUT, trainingTasks } from './index';
import { networksIn } from './onnx';
import { runTraining } from './run';

const scratch = scratchFolders();

const { tf } = await loadTensorFlow();
const backend = { tf, device: { kind: 'cpu', name: 'test', backend: 'wasm' } };
const slot = { name: 'cdom', sensor: 'viirs-snpp' };
const learner = findLearner(slot);
const uv = await currentEntry(undefined, { ...slot, name: 'uv-reflectance' });

async function train(settings, { store = memoryStore(scratch()), report = () => 0, parent } = {}) {
  const upstream = { 'uv-reflectance': uv.card.id };
  const job = { store: 'memory', ...slot, settings, measured: [], upstream, parent };
  await trainingTasks.synthesiseSpectra(store, job);
  const { run } = await runTraining(store, job, backend, report);
  const id = await trainingTasks.validateModel(store, { job, run });
  await trainingTasks.registerModel(store, { job, id });
  return filesAt(await entryOf(store, slot, id));
}

test('a short training of the chain beats QAA-CDOM', async () => {
  const { card } = await train({
    ...learner.presets.default,
    spectra: 6000,
    epochs: 5,
    batchSize: 128,
  });
  const { n, mardPercent, baselineMardPercent } = card.metrics[HOLD_OUT];
  expect([card.formatVersion, n, card.run.lossCurves.map(({ network }) => network)]).toEqual([
    3,
    1200,
    ['backscattering', 'ratios', 'detritus', 'uncertainty'],
  ]);
  expect(mardPercent[0]).toBeLessThan(baselineMardPercent[0]);
});

describe('the paper preset', () => {
  const settings = { ...learner.presets.paper, spectra: 1000, epochs: 2, learningRate: 1e-3 };
  let files;
  beforeAll(async () => (files = await train(settings)));

  test("has the paper's widths, and its dropout changes what it learns", async () => {
    const networks = [files.network, ...files.further];
    expect(networks.map(({ onnx }) => networksIn(onnx)[0].widths.join())).toEqual([
      '6,256,128,16,6',
      '6,256,128,16,2',
      '6,256,128,16,1',
    ]);
    expect((await train({ ...settings, dropout: 0 })).card.id).not.toBe(files.card.id);
  });

  test('gives the same model when it is broken off in every network', async () => {
    const store = memoryStore(scratch());
    const report = ({ epoch }) => {
      if (epoch === 1) throw new Error('lost');
    };
    for (let i = 0; i < 4; i++)
      await expect(train(settings, { store, report })).rejects.toThrow('lost');
    expect((await train(settings, { store, report })).card.id).toBe(files.card.id);
  });
});

test('fine-tuning by steps of nothing gives back all three networks', async () => {
  const parent = await filesAt(await currentEntry(undefined, slot));
  const settings = forFineTuning({ ...learner.presets.default, spectra: 2000 });
  const tuned = await train(
    { ...settings, epochs: 1, learningRate: 1e-12 },
    { parent: parent.card.id },
  );
  const truth = benchmark(learner, 500);
  const before = await scoreModel(toModel(parent), truth);
  (await scoreModel(toModel(tuned), truth)).mardPercent.forEach((value, i) =>
    expect(value).toBeCloseTo(before.mardPercent[i], 1),
  );
});
