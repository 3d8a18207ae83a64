import { evenTicks, logTicks, rangeOf } from './axes';
import { changeOf, signedPercent } from './figures';

test('a range holds its values with equal room at both ends, and has width even for one value', () => {
  const [least, greatest] = rangeOf([0.01, 1, 100], true);
  expect(least).toBeLessThan(0.01);
  expect(least * greatest).toBeCloseTo(1, 10);
  for (const [value, logarithmic] of [
    [0, false],
    [1, true],
    [0.05, true],
  ]) {
    const range = rangeOf([value], logarithmic);
    expect([range[0] < value, range[1] > value]).toEqual([true, true]);
  }
});

test('ticks are round, and epochs whole', () => {
  expect(evenTicks([0.051, 0.063])).toEqual([0.052, 0.054, 0.056, 0.058, 0.06, 0.062]);
  expect(evenTicks([1, 2], 1)).toEqual([1, 2]);
  expect(logTicks([0.0015, 0.06])).toEqual([0.002, 0.005, 0.01, 0.02, 0.05]);
  expect(logTicks([5e-5, 2])).toEqual([1e-4, 1e-3, 0.01, 0.1, 1]);
});

test('a log axis of any width has from two to eight ticks, all inside it', () => {
  for (let ratio = 1.001; ratio < 1e20; ratio **= 1.1) {
    for (const least of [1.1e-6, 0.021, 0.57, 3]) {
      const ticks = logTicks([least, least * ratio]);
      expect(ticks.length).toBeGreaterThanOrEqual(2);
      expect(ticks.length).toBeLessThanOrEqual(8);
      expect(ticks.filter((tick) => tick < least || tick > least * ratio)).toEqual([]);
    }
  }
});

test('a change is of the error in use, and there is none without both errors', () => {
  expect([changeOf(4, 3), changeOf(4, 5), changeOf(4, 3.9999)].map(signedPercent)).toEqual([
    '−25.0%',
    '+25.0%',
    '0.0%',
  ]);
  expect([changeOf(null, 1), changeOf(1, null), changeOf(0, 1)]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
});
