// A table that a program holds as an array for each column.
import { BadFileError } from '@nearblue/core/errors';
import { instantText, valueText } from './arrow-input';
import type { RawTable } from './raw';

const ROWS_PER_BATCH = 4096;

export type Arrays = readonly (readonly [name: string, values: ArrayLike<unknown>])[];

function cellOf(name: string, value: unknown): string {
  if (value === null || value === undefined) return '';
  if (value instanceof Date) return Number.isNaN(+value) ? '' : instantText(+value, true);
  if (['number', 'string', 'bigint'].includes(typeof value)) return valueText(value).trim();
  throw new BadFileError(`${name} holds a value that is no number, text or Date. Correct it.`);
}

export function openArrays(arrays: Arrays): RawTable {
  const [[, { length }]] = arrays;
  return {
    format: 'arrow',
    names: arrays.map(([name]) => name),
    units: arrays.map(() => undefined),
    header: new Map(),
    notes: [],
    *rows() {
      for (let from = 0; from < length; from += ROWS_PER_BATCH)
        yield Array.from({ length: Math.min(ROWS_PER_BATCH, length - from) }, (_, i) => ({
          line: from + i + 1,
          cells: arrays.map(([name, values]) => cellOf(name, values[from + i])),
        }));
    },
  };
}
