import { findLearner } from '@nearblue/products';
import { benchmark, scoreModel } from '@nearblue/validation/evaluation';
import { numberColumn } from '@nearblue/insitu';
import { forFineTuning } from '@nearblue/models/learning';
import { currentEntry, entryOf, filesAt, loadTensorFlow, toModel } from '@nearblue/models';
import { memoryStore } from '@nearblue/store';
import { scratchFolders } from '@nearblue/testing';
import { seededRandom } from '@nearblue/science/synthesis';
import { loadData } from './data';
import { randomDense } from './dense';
import { fitEpoch, hasStalled, predict, startFit } from './fit';
import { HOLD_OUT, storeOwnShapes, trainingTasks } from './index';
import { networksIn, toOnnx } from './onnx';
import { runTraining } from './run';
import { coverageFactor } from './uncertainty';
import { applyAffine, fitWhitening, foldIn, inverseOf } from './whitening';

const scratch = scratchFolders();

const { tf } = await loadTensorFlow();
const backend = { tf, device: { kind: 'cpu', name: 'test', backend: 'wasm' } };
const learner = findLearner({ name: 'uv-reflectance', sensor: 'viirs-snpp' });
const PRESETS = learner.presets;
const jobWith = (settings = {}, more = {}) => ({
  store: 'memory',
  name: 'uv-reflectance',
  sensor: 'viirs-snpp',
  settings: { ...PRESETS.default, spectra: 6000, epochs: 5, batchSize: 128, ...settings },
  measured: [],
  ...more,
});

async function train(job, store = memoryStore(scratch()), report = () => undefined) {
  await trainingTasks.synthesiseSpectra(store, job);
  const { run } = await runTraining(store, job, backend, report);
  const id = await trainingTasks.validateModel(store, { job, run });
  return (await trainingTasks.registerModel(store, { job, id })).card;
}

describe('a short training', () => {
  let card;
  beforeAll(async () => (card = await train(jobWith())));

  test('beats the regression, and its interval holds about two thirds of the errors', () => {
    const { n, mardPercent, baselineMardPercent, coveragePercent } = card.metrics[HOLD_OUT];
    expect(n).toBe(1200);
    mardPercent.forEach((value, i) => expect(value).toBeLessThan(baselineMardPercent[i]));
    // It is calibrated with noise, which the hold-out lacks.
    expect(coveragePercent[0]).toBeGreaterThan(65);
    expect(coveragePercent[0]).toBeLessThan(90);
    expect(card.calibratedOn).toEqual(['simulated', 'simulated', 'simulated']);
  });

  test('gives another model with another seed', async () => {
    expect((await train(jobWith({ seed: 2 }))).id).not.toBe(card.id);
  });

  test('gives the same model however often it is broken off', async () => {
    const [store, epochs] = [memoryStore(scratch()), []];
    const breakOff = ({ network, epoch }) => {
      epochs.push(`${network} ${epoch}`);
      if ([2, 5].includes(epoch)) throw new Error('lost');
    };
    for (let i = 0; i < 4; i++)
      await expect(train(jobWith(), store, breakOff)).rejects.toThrow('lost');
    const resumed = await train(jobWith(), store, breakOff);
    expect([resumed.id, resumed.run.resumed.length]).toEqual([card.id, 4]);
    expect([epochs.length, new Set(epochs).size]).toEqual([10, 10]);
  });
});

test.each([1e30, 1e6])('a learning rate of %d leaves no model', async (learningRate) => {
  const store = memoryStore(scratch());
  await expect(train(jobWith({ learningRate, epochs: 1 }), store)).rejects.toMatchObject({
    name: 'DivergedError',
  });
  expect(await store.list('models')).toEqual([]);
});

test('it stops early, and keeps its best epoch', async () => {
  const { run } = await train(jobWith({ epochs: 50, patience: 2, leastGain: 0.5, spectra: 2000 }));
  const [{ validation, keptEpoch, stoppedEarly }] = run.lossCurves;
  expect([validation.length, stoppedEarly]).toEqual([3, true]);
  expect(validation[keptEpoch - 1]).toBe(Math.min(...validation));
  expect(
    [
      [3, 2, 2, 2],
      [3, 2, 2, 1.9],
      [-1, -1.2, -1.1],
    ].map((losses) => hasStalled(losses, { patience: 2, leastGain: 0.01 })),
  ).toEqual([true, false, false]);
});

test("the paper preset is three networks of the paper's widths, which can be fine-tuned", async () => {
  const store = memoryStore(scratch());
  const settings = { ...PRESETS.paper, spectra: 1000, epochs: 1 };
  const card = await train(jobWith(settings), store);
  const { network } = await filesAt(await entryOf(store, card, card.id));
  expect(networksIn(network.onnx).map(({ widths }) => widths.join())).toEqual(
    Array(3).fill('5,300,75,38,18,1'),
  );
  const tuned = await train(jobWith(settings, { parent: card.id }), store);
  tuned.run.lossCurves
    .slice(0, 3)
    .forEach(({ validation }, i) =>
      expect(validation[0]).toBeLessThan(card.run.lossCurves[i].validation[0]),
    );
});

test('fine-tuning by steps of nothing gives back the model that it started from', async () => {
  const [store, job] = [memoryStore(scratch()), jobWith()];
  const parent = await filesAt(await currentEntry(store, job));
  const settings = { ...forFineTuning(job.settings), epochs: 1, learningRate: 1e-12 };
  const card = await train(jobWith(settings, { parent: parent.card.id }), store);
  const tuned = await filesAt(await entryOf(store, job, card.id));
  const truth = benchmark(learner, 500);
  const [before, after] = [
    await scoreModel(toModel(parent), truth),
    await scoreModel(toModel(tuned), truth),
  ];
  after.mardPercent.forEach((value, i) => expect(value).toBeCloseTo(before.mardPercent[i], 2));
  parent.card.inputRange.forEach(([least, greatest], b) =>
    expect([card.inputRange[b][0] <= least, card.inputRange[b][1] >= greatest]).toEqual([
      true,
      true,
    ]),
  );
  expect(tuned.seen).toEqual(parent.seen);
});

test("its Adam takes the steps of TensorFlow.js's own", async () => {
  const random = seededRandom(4);
  const network = randomDense([3, 2], random);
  const [features, targets] = [24, 16].map((length) =>
    Float32Array.from({ length }, random.normal),
  );
  const schedule = {
    epochs: 20,
    batchSize: 8,
    learningRate: 0.01,
    decay: 'none',
    patience: 99,
    leastGain: 0,
  };
  const lesson = {
    ...schedule,
    widths: [3, 2],
    loss: 'absolute',
    drawEpoch: () => ({ features, targets }),
    validation: { features, targets },
  };
  const state = startFit('test', network);
  const [kernel, bias] = [tf.tensor2d(network.weights.slice(0, 6), [3, 2]), tf.zeros([2])].map(
    (tensor) => tf.variable(tensor),
  );
  const optimizer = tf.train.adam(0.01, 0.9, 0.999, 1e-7);
  const error = () =>
    tf.sub(
      tf.add(tf.matMul(tf.tensor2d(features, [8, 3]), kernel), bias),
      tf.tensor2d(targets, [8, 2]),
    );
  while (!state.done) {
    await fitEpoch(tf, lesson, state);
    optimizer.minimize(() => tf.mean(tf.abs(error())), false, [kernel, bias]);
  }
  [...kernel.dataSync(), ...bias.dataSync()].forEach((weight, i) =>
    expect(state.weights[i]).toBeCloseTo(weight, 5),
  );
});

test('whitened features are uncorrelated, and a network that folds the map in gives the same', () => {
  const random = seededRandom(1);
  const features = Float32Array.from(
    Array.from({ length: 3000 }, random.normal).flatMap((x) => [x + 3, x + 0.05 * random.normal()]),
  );
  const whitening = fitWhitening(features, 2);
  const white = applyAffine(whitening, features);
  const moment = (i, j) =>
    white.reduce((sum, _, k) => (k % 2 ? sum : sum + white[k + i] * white[k + j]), 0) / 2999;
  [moment(0, 0) - 1, moment(1, 1) - 1, moment(0, 1)].forEach((value) =>
    expect(value).toBeCloseTo(0, 3),
  );
  const network = randomDense([2, 8, 1], random);
  const [direct, folded] = [
    predict(tf, network, white),
    predict(tf, foldIn(whitening, network), features),
  ];
  expect(Math.max(...direct.map((value, i) => Math.abs(value - folded[i])))).toBeLessThan(1e-4);
  foldIn(inverseOf(whitening), foldIn(whitening, network)).weights.forEach((weight, i) =>
    expect(weight).toBeCloseTo(network.weights[i], 4),
  );
  expect(networksIn(toOnnx([network, network], ''))).toEqual([network, network]);
});

test('calibration finds the standard deviation of normal errors, and a large set does not outweigh a small one', () => {
  const { normal } = seededRandom(2);
  expect(
    coverageFactor([Array.from({ length: 20_000 }, () => Math.abs(3 * normal()))]),
  ).toBeCloseTo(3, 1);
  expect(coverageFactor([Array(1000).fill(1), [5, 5], []])).toBe(5);
});

describe("users' phytoplankton", () => {
  const table = (shapeAt, firstNm = 350) => ({
    file: 'cells.csv',
    share: 1,
    frame: Array.from({ length: (700 - firstNm) / 5 + 1 }, (_, i) => firstNm + 5 * i).map((nm) =>
      numberColumn(`aph_${nm}`, Float64Array.of(0.02 * shapeAt(nm), NaN)),
    ),
  });

  test('that absorb more in the UV darken the simulated UV, and nothing else', async () => {
    const store = memoryStore(scratch());
    const [plain, shaded] = await Promise.all(
      [() => 1, (nm) => (nm < 375 ? 3 : 1)].map(async (shapeAt) => {
        const phytoplankton = await storeOwnShapes(store, table(shapeAt), learner);
        expect(phytoplankton.spectra).toBe(1);
        const job = jobWith({ spectra: 1000, recipe: 'ioccg' }, { phytoplankton });
        await trainingTasks.synthesiseSpectra(store, job);
        return (await loadData(store, job)).simulated('fit');
      }),
    );
    expect(shaded.targets[0].every((Rrs, i) => Rrs < plain.targets[0][i])).toBe(true);
    expect(shaded.inputs).toEqual(plain.inputs);
  });

  test('must reach the UV', async () => {
    await expect(
      storeOwnShapes(
        memoryStore(scratch()),
        table(() => 1, 400),
        learner,
      ),
    ).rejects.toThrow('cells.csv: it has no aph at 360, 380 nm');
  });
});
