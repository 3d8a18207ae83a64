import { findLearner } from '@nearblue/products';
import { rowsOf } from '@nearblue/models/learning';
import { currentEntry, filesAt } from '@nearblue/models';
import { memoryStore } from '@nearblue/store';
import {
  benchmark,
  fingerprintsOf,
  packSeen,
  scatterModels,
  scatterOf,
  storeMeasured,
} from './index';

const quantity = { label: '380 nm', units: 'sr-1', logarithmic: true };

test('estimates of twice the truth are 100% out, and the figures are of more than the points', () => {
  const known = Float32Array.from({ length: 3001 }, (_, i) => (i === 0 ? NaN : i));
  const { n, points, figures } = scatterOf(
    quantity,
    known.map((value) => 2 * value),
    known,
  );
  expect([n, points.length, figures.mardPercent]).toEqual([3000, 1000, 100]);
  expect(points.filter(([x, y]) => y !== 2 * x)).toEqual([]);
  for (const figure of [figures.bias, figures.rmse]) expect(figure).toBeCloseTo(Math.log10(2), 9);
});

test('an estimate below 0 counts in MARD, but has no place on log axes', () => {
  const scatter = scatterOf(quantity, Float32Array.of(-1, 2), Float32Array.of(1, 2));
  expect(scatter).toMatchObject({ n: 2, points: [[2, 2]], figures: { mardPercent: 100, rmse: 0 } });
});

test('no day that a model has met is plotted as its validation', async () => {
  const [store, slot] = [memoryStore('unused'), { name: 'uv-reflectance', sensor: 'seawifs' }];
  const learner = findLearner(slot);
  const day = Array.from({ length: 100 }, (_, row) => `day ${row % 10}`);
  const set = {
    name: 'own.csv',
    simulated: false,
    truth: benchmark(learner, 100),
    day,
    cruise: day,
  };
  const measured = [await storeMeasured(store, set, { learner, share: 0 })];
  const shipped = await filesAt(await currentEntry(undefined, slot));
  const seen = packSeen(fingerprintsOf(rowsOf(set.truth, [0, 1, 2])));
  const model = { ...shipped, seen, card: { ...shipped.card, data: { hash: '', measured } } };

  const { sets, notes } = await scatterModels(store, [model]);
  expect(sets.map(({ known, simulated }) => [known, simulated])).toEqual([
    ['Measured', false],
    ['Simulated', true],
  ]);
  expect(sets[0].models[0].scatters.map(({ n }) => n)).toEqual([70, 70, 70]);
  expect(notes).toEqual([expect.stringContaining('30 spectra are left out')]);
});
