// Principal components of more rows than memory holds.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

/** All that a covariance needs of some rows. */
export interface Moments {
  count: number;
  mean: number[];
  /** The sums of products about the mean, as the rows of a lower triangle. */
  products: number[][];
}

export interface Components {
  mean: number[];
  /** Unit vectors, by falling variance. The largest element of each is positive. */
  vectors: number[][];
  variances: number[];
  totalVariance: number;
}

export function momentsOf(columns: readonly ArrayLike<number>[]): Moments {
  const count = columns[0].length;
  const mean: number[] = [];
  const centred = columns.map((column) => {
    const values = new Float64Array(column);
    const own = values.reduce((sum, value) => sum + value, 0) / (count || 1);
    mean.push(own);
    return values.map((value) => value - own);
  });
  const products = centred.map((a, i) =>
    centred.slice(0, i + 1).map((b) => {
      let sum = 0;
      for (let row = 0; row < count; row++) sum += a[row] * b[row];
      return sum;
    }),
  );
  return { count, mean, products };
}

/** The moments of two sets of rows together, by Chan's update. */
export function pooled(a: Moments | undefined, b: Moments): Moments {
  if (!a?.count) return b;
  const count = a.count + b.count;
  const gaps = b.mean.map((mean, i) => mean - a.mean[i]);
  const weight = (a.count * b.count) / count;
  return {
    count,
    mean: a.mean.map((mean, i) => mean + (gaps[i] * b.count) / count),
    products: a.products.map((row, i) =>
      row.map((sum, j) => sum + b.products[i][j] + weight * gaps[i] * gaps[j]),
    ),
  };
}

export function principalComponents({ count, mean, products }: Moments, kept: number): Components {
  const covariance = new Matrix(
    mean.map((_, i) => mean.map((_, j) => products[Math.max(i, j)][Math.min(i, j)] / (count - 1))),
  );
  const { realEigenvalues: variances, eigenvectorMatrix } = new EigenvalueDecomposition(
    covariance,
    { assumeSymmetric: true },
  );
  const leading = [...variances.keys()].sort((a, b) => variances[b] - variances[a]).slice(0, kept);
  return {
    mean,
    vectors: leading.map((k) => {
      const vector = eigenvectorMatrix.getColumn(k);
      const sign = Math.sign(Math.max(...vector) + Math.min(...vector)) || 1;
      return vector.map((value) => sign * value);
    }),
    variances: leading.map((k) => variances[k]),
    totalVariance: covariance.trace(),
  };
}

/** Each row's coefficient of each component. */
export function coefficientsOf(
  { mean, vectors }: Pick<Components, 'mean' | 'vectors'>,
  columns: readonly Float32Array[],
): Float64Array[] {
  return vectors.map((vector) => {
    const sums = new Float64Array(columns[0].length);
    columns.forEach((column, c) => {
      const [weight, centre] = [vector[c], mean[c]];
      for (let row = 0; row < sums.length; row++) sums[row] += weight * (column[row] - centre);
    });
    return sums;
  });
}
