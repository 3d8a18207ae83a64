// `--where COLUMN=VALUE`, to choose rows.
import { BadFileError, InputError } from '@nearblue/core/errors';
import { lengthOfFrame, textsOf, type Column } from './frame';
import { isPlainNumber } from './numbers';
import { lacking, type Records, type Table } from './table';
import { parseInstant } from './times';

const TESTS = {
  '!=': (order: number) => order !== 0,
  '<=': (order: number) => order <= 0,
  '>=': (order: number) => order >= 0,
  '=': (order: number) => order === 0,
  '<': (order: number) => order < 0,
  '>': (order: number) => order > 0,
};

export interface Condition {
  column: string;
  operator: keyof typeof TESTS;
  value: string;
}

export function parseCondition(text: string): Condition {
  const [, column, operator, value] = /^(.+?)(!=|<=|>=|==?|<|>)(.*)$/s.exec(text) ?? [];
  if (!column)
    throw new InputError(
      `--where ${text}: give a column, one of = != < <= > >=, and a value, such as cruise=moby.`,
    );
  return {
    column: column.trim(),
    operator: operator.replace('==', '=') as Condition['operator'],
    value: value.trim(),
  };
}

/** How each cell lies against the value: as a number or a time where it is one, and else as text in any letter case. */
function ordersOf(column: Column, value: string): number[] {
  if (column.type === 'text' || value === '')
    return textsOf(column).map((cell) =>
      isPlainNumber(cell) && isPlainNumber(value)
        ? Number(cell) - Number(value)
        : cell.localeCompare(value, 'en', { sensitivity: 'accent' }),
    );
  const number = column.type === 'time' ? parseInstant(value)?.ms : Number(value);
  if (number === undefined || Number.isNaN(number))
    throw new BadFileError(
      `${column.name} holds ${column.type === 'time' ? 'times' : 'numbers'}, and "${value}" is not one. Correct --where.`,
    );
  return Array.from(column.cells, (cell) => cell - number);
}

/** The rows that meet every condition. A column goes by its standard name, or by the file's. */
export function rowsWhere(
  table: Pick<Table, 'names'>,
  records: Pick<Records, 'standard' | 'given'>,
  conditions: readonly Condition[],
): number[] {
  const columns = [...records.standard, ...records.given()];
  let rows = Array.from({ length: lengthOfFrame(columns) }, (_, row) => row);
  for (const { column: wanted, operator, value } of conditions) {
    const column = columns.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
    if (!column) throw lacking(table, `no column "${wanted}"`, 'Correct --where.');
    const orders = ordersOf(column, value);
    rows = rows.filter((row) => TESTS[operator](orders[row]));
  }
  return rows;
}
