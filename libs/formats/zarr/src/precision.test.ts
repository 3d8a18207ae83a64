import { SEEDED } from '@nearblue/testing';
import fc from 'fast-check';
import { round } from './precision';

const rounded = (value, units) => {
  const values = Float32Array.of(value);
  round(values, units);
  return values[0];
};

test('reflectance is kept to 1e-6 sr-1 and the rest to 0.05%', () => {
  const within = (least, greatest) =>
    fc.float({ min: Math.fround(least), max: Math.fround(greatest), noNaN: true });
  fc.assert(
    fc.property(within(-0.01, 0.1), (x) => Math.abs(rounded(x, 'sr-1') - x) <= 5e-7),
    SEEDED,
  );
  fc.assert(
    fc.property(
      within(1e-8, 1e8),
      fc.constantFrom(1, -1),
      (x, sign) => Math.abs(rounded(sign * x, 'm-1') / (sign * x) - 1) <= 5e-4,
    ),
    SEEDED,
  );
});

test('an empty cell stays empty', () => {
  expect([rounded(NaN, 'sr-1'), rounded(NaN, 'm')]).toEqual([NaN, NaN]);
});

test('each value of a long array goes to the nearest step, and a half goes up', () => {
  const values = Float32Array.from({ length: 9001 }, (_, i) => (i - 4500) * 2 ** -22);
  const expected = values.map((value) => Math.floor(value * 2 ** 20 + 0.5) / 2 ** 20);
  round(values, 'sr-1');
  expect(values).toEqual(expected);
});
