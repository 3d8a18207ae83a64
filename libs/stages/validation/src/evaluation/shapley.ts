import type { Predict } from '@nearblue/models/learning';

export interface Shapley {
  /** For each output, its mean over the background. */
  base: number[];
  /** By output, input and row. With `base` they add up to the row's prediction. */
  values: Float64Array[][];
}

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
const sizeOf = (coalition: number) => coalition.toString(2).replaceAll('0', '').length;

/**
 * Exact Shapley values, over every coalition of inputs (Lundberg and Lee 2017, eq. 4). The inputs
 * outside a coalition take their values from each row of the background in turn.
 */
export async function shapleyValues(
  predict: Predict,
  inputs: readonly Float32Array[],
  background: readonly Float32Array[],
): Promise<Shapley> {
  const [n, rows, others] = [inputs.length, inputs[0].length, background[0].length];
  const coalitions = Array.from({ length: 2 ** n }, (_, coalition) => coalition);
  const weights = coalitions.map(
    (coalition) =>
      (factorial(sizeOf(coalition)) * factorial(n - sizeOf(coalition) - 1)) / factorial(n),
  );
  const result: Shapley = { base: [], values: [] };
  for (let row = 0; row < rows; row++) {
    const mixed = inputs.map((input, i) => {
      const column = new Float32Array(coalitions.length * others).fill(input[row]);
      for (const coalition of coalitions)
        if (!(coalition & (1 << i))) column.set(background[i], coalition * others);
      return column;
    });
    (await predict(mixed)).forEach((output, o) => {
      const worth = coalitions.map((coalition) => {
        let sum = 0;
        for (let other = 0; other < others; other++) sum += output[coalition * others + other];
        return sum / others;
      });
      result.base[o] = worth[0];
      (result.values[o] ??= inputs.map(() => new Float64Array(rows))).forEach((values, i) => {
        for (const coalition of coalitions) {
          if (!(coalition & (1 << i)))
            values[row] += weights[coalition] * (worth[coalition | (1 << i)] - worth[coalition]);
        }
      });
    });
  }
  return result;
}
