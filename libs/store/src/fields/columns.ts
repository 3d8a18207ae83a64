// Tables of float32, in which a name has one column or a list of them, such as a spectrum's.
import type { Store } from '../index';
import { getFields, putFields, type Fields } from './file';

export type Columns = Record<string, Float32Array | Float32Array[]>;

/** A list's columns are named `NAME.0`, `NAME.1` and so on. */
const flattened = (columns: Columns): Fields =>
  Object.fromEntries<Float32Array>(
    Object.entries(columns).flatMap(([name, held]): [string, Float32Array][] =>
      Array.isArray(held) ? held.map((column, i) => [`${name}.${i}`, column]) : [[name, held]],
    ),
  );

function gathered(fields: Iterable<readonly [string, Float32Array]>): Columns {
  const columns: Partial<Columns> = {};
  for (const [field, column] of fields) {
    const [name] = field.split('.');
    if (name === field) columns[name] = column;
    else ((columns[name] ??= []) as Float32Array[]).push(column);
  }
  return columns as Columns;
}

export function pickRows<T extends Columns>(columns: T, rows: ArrayLike<number>): T {
  const picked = (column: Float32Array) => {
    const values = new Float32Array(rows.length);
    for (let i = 0; i < rows.length; i++) values[i] = column[rows[i]];
    return values;
  };
  return gathered(
    Object.entries(flattened(columns)).map(([name, column]) => [name, picked(column)]),
  ) as T;
}

/** The rows that pass a test. */
export function keepRows<T extends Columns>(columns: T, passes: (row: number) => boolean): T {
  const { length } = Object.values(flattened(columns))[0];
  const rows: number[] = [];
  for (let row = 0; row < length; row++) if (passes(row)) rows.push(row);
  return rows.length === length ? columns : pickRows(columns, rows);
}

/** One table below another. There must be one at least. */
export function joinRows<T extends Columns>(tables: readonly T[]): T {
  const parts = tables.map(flattened);
  const joined = (name: string) => {
    const values = new Float32Array(parts.reduce((sum, part) => sum + part[name].length, 0));
    parts.reduce((at, part) => (values.set(part[name], at), at + part[name].length), 0);
    return values;
  };
  return gathered(Object.keys(parts[0]).map((name) => [name, joined(name)])) as T;
}

export const putColumns = (store: Store, key: string, columns: Columns) =>
  putFields(store, key, flattened(columns));

export async function getColumns<T extends Columns>(store: Store, key: string): Promise<T> {
  return gathered(Object.entries(await getFields(store, key))) as T;
}
