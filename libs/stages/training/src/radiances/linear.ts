// The plain regression that a model of radiances is set beside.
import type { Examples } from '@nearblue/models/learning';
import { separated } from '@nearblue/models/learning';
import { momentsOf } from '@nearblue/science/statistics';
import { Matrix, solve } from 'ml-matrix';

/** Ordinary least squares with an intercept. Gives a function from rows of features to rows of targets. */
export function fitLinear({ features, targets }: Examples, inputs: number) {
  const outputs = (targets.length * inputs) / features.length;
  const { mean, products } = momentsOf([
    ...separated(features, inputs),
    ...separated(targets, outputs),
  ]);
  const block = (from: number, columns: number) =>
    new Matrix(inputs, columns).apply(function (this: Matrix, i, j) {
      this.set(i, j, products[Math.max(i, from + j)][Math.min(i, from + j)]);
    });
  // By singular values, since a feature may not vary.
  const slopes = solve(block(0, inputs), block(inputs, outputs), true).to2DArray();
  return (rows: Float32Array) =>
    new Float32Array((rows.length / inputs) * outputs).map((_, at) => {
      const [row, t] = [Math.floor(at / outputs), at % outputs];
      return slopes.reduce(
        (sum, slope, i) => sum + slope[t] * (rows[row * inputs + i] - mean[i]),
        mean[inputs + t],
      );
    });
}
