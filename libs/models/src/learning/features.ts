import { Scratch } from '@nearblue/science/kernels';

export const SOFT_LOG_SCALE = 2e-4;

/** Like a logarithm for strong signals, and defined where noise is negative: asinh(Rrs / 2e-4). */
export function softLog(Rrs: number): number {
  const x = Math.abs(Rrs) / SOFT_LOG_SCALE;
  const level = Math.log(x + Math.sqrt(x * x + 1));
  return Rrs < 0 ? -level : level;
}

/** Some columns side by side, row by row. */
export function interleaved(
  columns: readonly ArrayLike<number>[],
  valueOf: (value: number, row: number) => number = (value) => value,
): Float32Array {
  const values = new Float32Array(columns.length * columns[0].length);
  columns.forEach((column, c) => {
    for (let row = 0; row < column.length; row++)
      values[row * columns.length + c] = valueOf(column[row], row);
  });
  return values;
}

function putColumn(column: Float32Array, rows: Float32Array, first: number, width: number): void {
  for (let row = 0; row < column.length; row++) rows[first + row * width] = column[row];
}

function takeColumn(column: Float32Array, rows: Float32Array, first: number, width: number): void {
  for (let row = 0; row < column.length; row++) column[row] = rows[first + row * width];
}

/** The same for columns that are ready, and fast enough for every pixel. */
export function sideBySide(columns: readonly Float32Array[], scratch: Scratch): Float32Array {
  const rows = scratch.floats(columns.length * columns[0].length);
  columns.forEach((column, c) => putColumn(column, rows, c, columns.length));
  return rows;
}

/** The reverse: one column for each of a network's `width` outputs. */
export function separated(
  outputs: Float32Array,
  width: number,
  scratch = new Scratch(),
): Float32Array[] {
  const columns = Array.from({ length: width }, () => scratch.floats(outputs.length / width));
  columns.forEach((column, c) => takeColumn(column, outputs, c, width));
  return columns;
}
