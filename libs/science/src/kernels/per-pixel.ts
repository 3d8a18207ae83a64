import type { Column, Vectorised } from './vectorised';

/** A function that gives an argument's value at a row. */
function readerOf(argument: unknown, length: number): (row: number) => unknown {
  if (typeof argument !== 'object' || argument === null) return () => argument;
  if (ArrayBuffer.isView(argument)) {
    const column = argument as Column;
    if (column.length !== length) throw new RangeError("A formula's columns differ in length");
    return (row) => column[row];
  }
  const parts = Object.entries(argument).map(([key, part]) => ({
    key,
    read: readerOf(part, length),
  }));
  // One object serves every row, which spares the garbage collector.
  const whole = (Array.isArray(argument) ? [] : {}) as Record<string, unknown>;
  return (row) => {
    for (const { key, read } of parts) whole[key] = read(row);
    return whole;
  };
}

/**
 * Applies any function of one pixel to columns, as `vectorised` does, but in JavaScript and float64.
 * It is slower, but needs no `formulas.ts` and has none of the compiler's limits.
 */
export function perPixel<Args extends unknown[], Result>(
  formula: (...args: Args) => Result,
): Vectorised<Args, Result> {
  return (into, ...args) => {
    const single = ArrayBuffer.isView(into);
    const wanted = Object.entries<Column | undefined>(single ? { '': into } : into);
    const results = wanted.flatMap(([key, column]) => (column ? { key, column } : []));
    const length = results.at(0)?.column.length ?? 0;
    if (results.some(({ column }) => column.length !== length))
      throw new RangeError("A formula's columns differ in length");
    const read = readerOf(args, length);
    for (let row = 0; row < length; row++) {
      const result = formula(...(read(row) as Args));
      for (const { key, column } of results)
        column[row] = single ? (result as number) : (result as Record<string, number>)[key];
    }
  };
}
