import { describeWith, python } from '@nearblue/testing';
import { randomLcg, randomNormal } from 'd3-random';
import { coefficientsOf, momentsOf, pooled, principalComponents, skillOf } from './index';

const normal = randomNormal.source(randomLcg(0.42))();
/** Like spectra: a large mean, a few strong shapes that fall away by decades, and faint noise. */
const rows = Array.from({ length: 2000 }, () => {
  const weights = Array.from({ length: 12 }, (_, k) => 0.02 * 0.45 ** k * normal());
  return Array.from({ length: 70 }, (_, i) =>
    Math.fround(
      weights.reduce(
        (sum, weight, k) => sum + weight * Math.cos((k * i) / 22),
        0.1 + 2e-5 * normal(),
      ),
    ),
  );
});
const columnsOf = (some) => rows[0].map((_, i) => Float32Array.from(some, (row) => row[i]));
const streamed = [
  [0, 1],
  [1, 1],
  [1, 700],
  [700, 703],
  [703, 2000],
]
  .map(([from, to]) => momentsOf(columnsOf(rows.slice(from, to))))
  .reduce(pooled, undefined);
const found = principalComponents(streamed, 30);

describeWith('python')('principal components of uneven blocks', () => {
  test("equal NumPy's SVD of all the rows to 1e-6, up to sign", () => {
    const { vectors, variances } = python('check_radiances.py', {
      check: 'components',
      rows,
      kept: 30,
    });
    const errors = vectors.map((vector, k) =>
      Math.min(
        ...[1, -1].map((sign) =>
          Math.max(...vector.map((value, i) => Math.abs(sign * value - found.vectors[k][i]))),
        ),
      ),
    );
    expect(errors).toHaveLength(30);
    expect(Math.max(...errors)).toBeLessThan(1e-6);
    variances.forEach((variance, k) => expect(found.variances[k] / variance).toBeCloseTo(1, 6));
  });
});

test('coefficients are uncorrelated, and have the variances of their components', () => {
  const { products, count } = momentsOf(coefficientsOf(found, columnsOf(rows)));
  products.forEach((row, i) =>
    row.forEach((sum, j) =>
      expect(sum / (count - 1) / Math.sqrt(found.variances[i] * found.variances[j])).toBeCloseTo(
        Number(i === j),
        5,
      ),
    ),
  );
});

test('R2 counts a bias, and pairs with a gap are left out', () => {
  expect(skillOf([2, 3, 4, NaN], [1, 2, 3, 9])).toEqual({
    n: 3,
    rmse: 1,
    mae: 1,
    bias: 1,
    r2: -0.5,
  });
});
