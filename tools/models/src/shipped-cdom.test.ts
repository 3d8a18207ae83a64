import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { findLearner } from '@nearblue/products';
import { benchmark, upstreamOf } from '@nearblue/validation/evaluation';
import { chainOf } from '@nearblue/models/learning';
import { currentEntry, filesAt, listModels, toModel } from '@nearblue/models';
import { pureSeawater } from '@nearblue/science/optics';
import { SENSOR_IDS } from '@nearblue/sensors';
import { memoryStore } from '@nearblue/store';
import { describeWith, python, ROOT } from '@nearblue/testing';
import { engineDifference } from '@nearblue/training';
import { CDOM_SETS, IOCCG, NOMAD, NOMAD_OTHERS, NOMAD_SEAWIFS } from './cdom-data';
import { BASELINE_RUNS, formatAgreement, scoreCdom } from './cdom-scores';
import { CONTESTS } from './recipes';
import { frameOf } from './reference-data';

const entries = await listModels(memoryStore('unused'), (error) => {
  throw error;
});
const ALL = entries.filter(({ card }) => card.name === 'cdom');
const PAPER = ALL.find(({ card }) => card.training.preset === 'paper');
const inUse = (sensor) => currentEntry(undefined, { name: 'cdom', sensor });

test.each(SENSOR_IDS)(
  '%s has a model of the chosen recipe, trained behind the UV model in use',
  async (sensor) => {
    const { card } = await inUse(sensor);
    const { settings, chosen } = CONTESTS.cdom;
    expect(card.training).toMatchObject({ ...findLearner(card).presets.default, ...settings });
    const { recipe, score } = card.crossValidation;
    expect(recipe).toBe(chosen);
    expect(score.mardPercent[0]).toBeLessThan(score.baselineMardPercent[0]);
    expect(Math.abs(score.coveragePercent[0] - 70)).toBeLessThan(15);
    const uv = await currentEntry(undefined, { name: 'uv-reflectance', sensor });
    expect(card.data.upstream).toEqual({ 'uv-reflectance': uv.card.id });
  },
);

test("the paper's three networks were trained until each converged", () => {
  expect(PAPER.card.training).toMatchObject(findLearner(PAPER.card).presets.paper);
  expect(PAPER.card.run.lossCurves.filter(({ stoppedEarly }) => stoppedEarly)).toHaveLength(3);
});

test.each(ALL)(
  '$card.sensor $card.id: TensorFlow.js gives what ONNX Runtime gives, to the 1e-4 that training demands',
  async (entry) => {
    const truth = benchmark(findLearner(entry.card), 1000);
    expect(await engineDifference(await filesAt(entry), truth)).toBeLessThan(1e-4);
  },
);

describeWith('python')('in Python', () => {
  test('the chain gives the same results from the same files', async () => {
    const entry = await inUse('viirs-snpp');
    const learner = findLearner(entry.card);
    const chain = chainOf(toModel(await filesAt(entry)), await upstreamOf(learner, 'viirs-snpp'));
    const { inputs } = learner.simulate({ count: 100, seed: 3, recipe: 'natural' });
    const ours = await learner.estimate(inputs, chain);
    const rows = [...inputs[0].keys()].filter((i) => ours.measured_380[i] === 1);
    const water = [380, ...entry.card.inputBandsNm].map(pureSeawater);
    const theirs = python('run_cdom.py', {
      folder: entry.store.locate(entry.folder),
      Rrs: rows.map((i) => [inputs.at(-1), ...inputs.slice(0, -1)].map((band) => band[i])),
      aw: water.map(({ aw }) => aw),
      bbw: water.map(({ bbw }) => bbw),
    });
    expect(rows.length).toBeGreaterThan(45);
    for (const [name, values] of Object.entries(theirs))
      rows.forEach((i, k) => expect(values[k] / ours[name][i]).toBeCloseTo(1, 3));
  });
});

describeWith('data')('on the reference sets', () => {
  const [frames, scores] = [new Map(), new Map()];
  beforeAll(async () => {
    for (const set of CDOM_SETS) frames.set(set, await frameOf(set));
  });
  function scored(set, run) {
    const key = JSON.stringify([set.name, run]);
    if (!scores.has(key)) scores.set(key, scoreCdom(frames.get(set), run));
    return scores.get(key);
  }
  const ag = async (set, run) => (await scored(set, run)).get('ag_443');

  test.each([
    { set: IOCCG, method: 'qaa-cdom', mard: 0.24 },
    { set: IOCCG, method: 'a2018', sensor: 'viirs-snpp', mard: 1.02 },
    { set: NOMAD, method: 'qaa-cdom', mard: 0.39 },
  ])('$method has the published MARD of $mard on $set.name', async ({ set, mard, ...run }) => {
    expect(Math.abs((await ag(set, run)).mard - mard)).toBeLessThan(0.03);
  });

  test.each(SENSOR_IDS)("%s's ag(443) meets its limits on NOMAD and IOCCG", async (sensor) => {
    const [nomad, ioccg] = [await ag(NOMAD, { sensor }), await ag(IOCCG, { sensor })];
    expect([nomad.n, ioccg.n, (await ag(NOMAD_OTHERS, { sensor })).n]).toEqual([283, 500, 535]);
    expect(nomad.mard).toBeLessThanOrEqual(0.34);
    expect(nomad.rmsd).toBeLessThanOrEqual(0.13);
    expect(nomad.r2).toBeGreaterThanOrEqual(0.74);
    expect(ioccg.mard).toBeLessThanOrEqual(0.22);
    expect(ioccg.r2).toBeGreaterThanOrEqual(0.95);
    expect(nomad.coverage).toBeGreaterThan(0.55);
    expect(nomad.coverage).toBeLessThan(0.85);
  });

  test('docs/reference/validation.md has every figure', async () => {
    const runs = [{ sensor: 'seawifs' }, ...BASELINE_RUNS, { model: PAPER.card.id }];
    const figures = [];
    for (const set of [IOCCG, NOMAD, NOMAD_OTHERS, NOMAD_SEAWIFS])
      for (const run of runs) figures.push(await ag(set, run));
    for (const set of [IOCCG, NOMAD]) figures.push(...(await scored(set, runs[0])).values());
    const doc = readFileSync(join(ROOT, 'docs/reference/validation.md'), 'utf8');
    expect(figures.map(formatAgreement).filter((figure) => !doc.includes(figure))).toEqual([]);
  });
});
