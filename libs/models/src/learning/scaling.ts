// Inputs and outputs that run from 0 to 1 over what was seen in training.
import type { Range } from '../index';

/** One that holds a single value is given a width, so that nothing is divided by zero. */
export function rangeOf(values: ArrayLike<number>): Range {
  let [least, greatest] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    least = Math.min(least, values[i]);
    greatest = Math.max(greatest, values[i]);
  }
  return [least, greatest > least ? greatest : least + 1];
}

/** Some columns side by side, row by row. */
export function scaledRows(columns: readonly ArrayLike<number>[], ranges: readonly Range[]) {
  const rows = new Float32Array(columns.length * columns[0].length);
  columns.forEach((column, c) => {
    const [least, greatest] = ranges[c];
    for (let row = 0; row < column.length; row++)
      rows[row * columns.length + c] = (column[row] - least) / (greatest - least);
  });
  return rows;
}

/** The reverse. */
export const unscaledColumns = (rows: Float32Array, ranges: readonly Range[]) =>
  ranges.map(([least, greatest], c) =>
    new Float32Array(rows.length / ranges.length).map(
      (_, row) => least + rows[row * ranges.length + c] * (greatest - least),
    ),
  );
