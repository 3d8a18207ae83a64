import { vectorised } from '@nearblue/science/kernels';
import { halfWidth } from './formulas';

const putHalfWidth = vectorised({ halfWidth });

test("the compiled exponential is Math's to two steps of float32, over several blocks and in place", () => {
  const powers = Float32Array.from({ length: 10_001 }, (_, i) => -87 + 0.0175 * i);
  const found = powers.slice();
  putHalfWidth(found, 1, found);
  const errors = [...found].map((value, i) => Math.abs(value / Math.exp(powers[i]) - 1));
  expect(Math.max(...errors)).toBeLessThan(2 ** -22);
});

test('beyond float32 it is 0 or infinite, and NaN stays', () => {
  const values = Float32Array.of(-Infinity, -200, 0, 200, Infinity, NaN);
  putHalfWidth(values, 1, values);
  expect([...values]).toEqual([0, 0, 1, Infinity, Infinity, NaN]);
});

test('columns of different lengths, and a formula that was not compiled, are refused', () => {
  expect(() => putHalfWidth(new Float32Array(3), 1, new Float32Array(2))).toThrow(
    'differ in length',
  );
  expect(() => vectorised({ twice: (x) => 2 * x })(new Float32Array(1), 1)).toThrow('formulas.ts');
});
