// Small dense matrices, row after row. A general library spends longer on set-up than on a 5 x 5.

export type Matrix = number[];

export function zeros(length: number): Matrix {
  const values: Matrix = [];
  for (let i = 0; i < length; i++) values.push(0);
  return values;
}

/** a b + c, where a has n columns and b has n rows. */
export function multiply(a: Matrix, b: Matrix, n: number, c?: Matrix): Matrix {
  const columns = b.length / n;
  const product: Matrix = new Array<number>((a.length / n) * columns);
  for (let row = 0, at = 0; row < a.length; row += n) {
    for (let column = 0; column < columns; column++, at++) {
      let sum = c ? c[at] : 0;
      for (let k = 0; k < n; k++) sum += a[row + k] * b[k * columns + column];
      product[at] = sum;
    }
  }
  return product;
}

/** Each column times its own factor. */
export function scaleColumns(a: Matrix, factors: readonly number[]): Matrix {
  const result = a.slice();
  for (let row = 0; row < a.length; row += factors.length)
    for (let column = 0; column < factors.length; column++) result[row + column] *= factors[column];
  return result;
}

/** (I - a)^-1, for an n x n matrix whose powers shrink, so that no pivoting is needed. */
export function sumOfPowers(a: Matrix, n: number): Matrix {
  const m = a.slice();
  for (let i = 0; i < m.length; i++) m[i] = (i % (n + 1) === 0 ? 1 : 0) - m[i];
  for (let pivot = 0; pivot < n; pivot++) {
    const inverse = 1 / m[pivot * n + pivot];
    m[pivot * n + pivot] = 1;
    for (let j = 0; j < n; j++) m[pivot * n + j] *= inverse;
    for (let row = 0; row < n; row++) {
      if (row === pivot) continue;
      const factor = m[row * n + pivot];
      m[row * n + pivot] = 0;
      for (let j = 0; j < n; j++) m[row * n + j] -= factor * m[pivot * n + j];
    }
  }
  return m;
}
