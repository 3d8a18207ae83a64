import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findLearner } from '@nearblue/products';
import {
  benchmark,
  fingerprintsOf,
  formatByBand,
  scoreModel,
  seenBy,
} from '@nearblue/validation/evaluation';
import { chainOf, rowsOf } from '@nearblue/models/learning';
import { currentEntry, filesAt, listModels, toModel } from '@nearblue/models';
import { findSensor, SENSOR_IDS } from '@nearblue/sensors';
import { memoryStore } from '@nearblue/store';
import { SHIPPED_SHAPES } from '@nearblue/science/synthesis';
import { describeWith, python, ROOT, scratchFolders } from '@nearblue/testing';
import { chainAsOnnx, engineDifference, HOLD_OUT } from '@nearblue/training';
import { BASELINES, estimateUv } from '@nearblue/products/uv-reflectance';
import { fitBaselines } from './fit-baselines';
import { fitShapes } from './fit-shapes';
import { CONTESTS } from './recipes';
import { LOISEL, PACE, readSet, REFERENCE_SETS, SO_PACE } from './reference-data';

const scratch = scratchFolders();
const entries = await listModels(memoryStore('unused'), (error) => {
  throw error;
});
const ALL = await Promise.all(
  entries
    .filter(({ card }) => card.name === 'uv-reflectance')
    .map(async (entry) => {
      const files = await filesAt(entry);
      const { id, sensor, inputBandsNm: bandsNm } = files.card;
      const learner = findLearner(files.card);
      const inUse = (await currentEntry(undefined, files.card)).card.id === id;
      return {
        id,
        sensor,
        bandsNm,
        learner,
        inUse,
        files,
        card: files.card,
        model: toModel(files),
      };
    }),
);
const IN_USE = ALL.filter(({ inUse }) => inUse);
const EARLIER = ALL.filter(({ card }) => card.formatVersion === 1);
const VIIRS = IN_USE.find(({ sensor }) => sensor === 'viirs-snpp');
const PRESETS = VIIRS.learner.presets;
const PAPER = ALL.find(({ card }) => card.training.preset === 'paper');
/** Of the default preset, and fitted to no measurement. */
const SIMULATED = ALL.find(({ id }) => id === '30a3ac4e6829e3ca');
const CONTEST = CONTESTS['uv-reflectance'];

const expectAtMost = (values, limits) =>
  values.forEach((value, i) => expect(value).toBeLessThanOrEqual(limits[i]));
/** The last fifth of the paper's 200,000 spectra. */
const ioccgHoldOut = (learner) =>
  rowsOf(
    learner.simulate({ count: 200_000, seed: 2021 }),
    Array.from({ length: 40_000 }, (_, i) => 160_000 + i),
  );

const truthOf = async (set, learner) => (await readSet(set, learner)).truth;

test('each sensor has a model of the chosen recipe, and the six released ones are kept', () => {
  expect(IN_USE.map(({ sensor }) => sensor).sort()).toEqual(SENSOR_IDS.toSorted());
  expect(EARLIER).toHaveLength(6);
  for (const { card, sensor } of IN_USE) {
    expect(card.training).toMatchObject({ ...PRESETS.default, ...CONTEST.settings });
    expect(card.crossValidation.recipe).toBe(CONTEST.chosen);
    expect(card.inputBandsNm).toEqual(findSensor(sensor).bandsNm);
  }
});

test("the paper's three networks were trained until each converged, and reach about its accuracy", async () => {
  expect(PAPER.card.training).toMatchObject(PRESETS.paper);
  expect(PAPER.card.run.lossCurves.slice(0, 3).map(({ stoppedEarly }) => stoppedEarly)).toEqual([
    true,
    true,
    true,
  ]);
  const score = await scoreModel(PAPER.model, ioccgHoldOut(PAPER.learner));
  score.mardPercent.forEach((value, i) =>
    expect(value).toBeCloseTo(PAPER.card.metrics[HOLD_OUT].mardPercent[i], 2),
  );
  // Wang et al. 2021 report 2.4 / 1.5 / 0.6.
  expectAtMost(score.mardPercent, [2 * 2.4, 2 * 1.5, 2 * 0.6]);
});

test.each(EARLIER)(
  '$sensor: the model of format 1 has a MARD of at most 3.0 / 1.6 / 0.6% on its hold-out, and no uncertainty',
  async ({ model, bandsNm, learner }) => {
    const truth = ioccgHoldOut(learner);
    const { n, mardPercent } = await scoreModel(model, truth);
    expect(n).toBe(40_000);
    expectAtMost(mardPercent, [3.0, 1.6, 0.6]);
    const { values } = await estimateUv({ bandsNm, Rrs: truth.inputs }, chainOf(model));
    expect(values.Rrs_380_unc.every(Number.isNaN)).toBe(true);
  },
);

test.each(ALL)(
  '$sensor $id: TensorFlow.js gives what ONNX Runtime gives, to 1e-5',
  async ({ files, learner }) => {
    expect(await engineDifference(files, benchmark(learner, 2000))).toBeLessThan(1e-5);
  },
);

test.each(IN_USE)(
  '$sensor: flags a spike and a glaring band, and almost no simulated water',
  async ({ model, bandsNm, learner }) => {
    const { inputs } = benchmark(learner, 5000);
    const share = async (Rrs) =>
      (await estimateUv({ bandsNm, Rrs }, chainOf(model))).flags.filter((flags) => flags & 8)
        .length / Rrs[0].length;
    expect(await share(inputs)).toBeLessThan(0.005);
    const clear = bandsNm.map((nm) => 0.0002 + 0.011 * Math.exp(-(((nm - 410) / 95) ** 2)));
    const changed = (band, Rrs) =>
      clear.map((value, b) => Float32Array.of(b === band ? Rrs : value));
    // A dip at 443 nm to 0.0005 is within that band's range, but no water has the shape.
    expect([
      await share(changed(-1)),
      await share(changed(1, 0.0005)),
      await share(changed(0, 0.2)),
    ]).toEqual([0, 1, 1]);
  },
);

test('docs/reference/validation.md has every figure of the cards', () => {
  const doc = readFileSync(join(ROOT, 'docs/reference/validation.md'), 'utf8');
  const scores = [
    ...IN_USE.flatMap(({ card }) => [card.crossValidation.score, card.metrics[LOISEL.name]]),
    ...Object.values(VIIRS.card.crossValidation.sets),
    ...[SIMULATED, PAPER].flatMap(({ card }) => Object.values(card.metrics)),
  ];
  const figures = scores.map(({ mardPercent }) => formatByBand(mardPercent));
  expect(figures.filter((figure) => !doc.includes(figure))).toEqual([]);
});

test.each(IN_USE)(
  "$sensor: on the cruises left out, the interval holds 55 to 85%, and the error at 360 and 380 nm is under the regression's",
  ({ card }) => {
    const { mardPercent, baselineMardPercent, coveragePercent } = card.crossValidation.score;
    expectAtMost(mardPercent.slice(0, 2), baselineMardPercent);
    expectAtMost([55, 55, 55], coveragePercent);
    expectAtMost(coveragePercent, [85, 85, 85]);
  },
);

describeWith('python')('in Python', () => {
  const OLCI = IN_USE.find(({ sensor }) => sensor === 'olci-s3a');
  test.each([VIIRS, OLCI, PAPER, EARLIER[0]])(
    'onnxruntime gives the same results from the export of $sensor $id',
    async ({ model, files, bandsNm, learner, sensor }) => {
      const { inputs } = learner.simulate({ count: 100, seed: 3, aph440Range: [0.005, 0.5] });
      const { values } = await estimateUv({ bandsNm, Rrs: inputs }, chainOf(model));
      const Rrs = Array.from(inputs[0], (_, i) => inputs.map((band) => band[i]));
      const attenuation = await filesAt(
        await currentEntry(undefined, { name: 'attenuation', sensor }),
      );
      const path = join(scratch(), 'chain.onnx');
      writeFileSync(path, chainAsOnnx(files, attenuation).bytes);
      const theirs = python('run_onnx.py', { path, Rrs });
      for (const name of ['Rrs_380', 'Rrs_400_unc'])
        expect(theirs[name].map((value, i) => value && value / values[name][i])).toEqual(
          Array.from(values[name], (ours) => (Number.isNaN(ours) ? null : expect.closeTo(1, 4))),
        );
    },
  );
});

describeWith('data')('on the reference spectra', () => {
  const FITTED = [
    { set: SO_PACE, n: 1314, limits: [7.0, 3.0, 1.4] },
    { set: PACE, n: 1071, limits: [11.5, 5.6, 5.0] },
  ];

  test.each(FITTED)(
    'viirs-snpp has a MARD of at most $limits on $set.name, and every sensor is within 0.6 of a point of that',
    async ({ set, n, limits }) => {
      for (const { model, learner, sensor } of IN_USE) {
        const score = await scoreModel(model, await truthOf(set, learner));
        const slack = sensor === VIIRS.sensor ? 0 : 0.6;
        expect(score.n).toBe(n);
        expectAtMost(
          score.mardPercent,
          limits.map((limit) => limit + slack),
        );
      }
    },
  );

  test("simulation alone is within 5.2 / 3.1 / 0.8% of Hydrolight's spectra, and measurements move a model by under a point more", async () => {
    const limits = [5.2, 3.1, 0.8];
    const mardOf = async ({ model, learner }) =>
      (await scoreModel(model, await truthOf(LOISEL, learner))).mardPercent;
    expectAtMost(await mardOf(SIMULATED), limits);
    for (const one of IN_USE)
      expectAtMost(
        await mardOf(one),
        limits.map((limit) => limit + 1),
      );
  });

  test.each([...IN_USE, SIMULATED, PAPER])(
    '$sensor $id scores what its card says, on spectra that it has not met',
    async ({ model, files, card, learner }) => {
      const [seen, sets] = [seenBy(files), REFERENCE_SETS.filter(({ name }) => card.metrics[name])];
      expect(sets.length).toBeGreaterThan(4);
      for (const set of sets) {
        const truth = await truthOf(set, learner);
        expect(fingerprintsOf(truth).filter((print) => seen.includes(print))).toEqual([]);
        const { n, mardPercent } = await scoreModel(model, truth);
        expect(n).toBe(card.metrics[set.name].n);
        mardPercent.forEach((value, i) =>
          expect(value ?? -1).toBeCloseTo(card.metrics[set.name].mardPercent[i] ?? -1, 2),
        );
      }
    },
  );

  test('the baseline gives what the same regression gives in NumPy', async () => {
    for (const [set, expected] of [
      [SO_PACE, [7.1, 5.6, 1.6]],
      [PACE, [14.2, 6.8, 5.1]],
    ]) {
      const { baselineMardPercent } = await scoreModel(
        VIIRS.model,
        (await readSet(set, VIIRS.learner)).truth,
      );
      baselineMardPercent.forEach((value, i) => expect(value).toBeCloseTo(expected[i], 1));
    }
  });

  test('the shipped phytoplankton statistics and baselines are what the tool derives', async () => {
    expect(JSON.stringify([await fitShapes(), await fitBaselines()])).toBe(
      JSON.stringify([SHIPPED_SHAPES, BASELINES]),
    );
  });
});
