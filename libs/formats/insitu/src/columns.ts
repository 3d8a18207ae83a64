// A table's columns, as their names and first cells show them.
import { WORDS } from './known-names';
import { plainName, readName, wordsOf, type Meaning } from './names';
import type { RawTable, Row } from './raw';

const MAX_CELLS_SEEN = 200;

export interface Columns {
  names: readonly string[];
  meanings: readonly Meaning[];
  /** A column's name, with what a row of units says of it. */
  headerOf: (column: number) => string;
  /** Its plain name, less the suffix that tells it from another of that name. Empty, if it has none. */
  keyOf: (column: number) => string;
  /** Its first cells that are not missing values. */
  cellsOf: (column: number) => string[];
  /** Those cells as numbers, or NaN. */
  numbersOf: (column: number) => number[];
  isStatistic: (column: number) => boolean;
}

/** Whether at least half pass, so that a few bad cells change nothing. True of none. */
export const mostly = <T>(values: readonly T[], test: (value: T) => boolean) =>
  2 * values.filter(test).length >= values.length;

/** The columns that are `ignored` seem to have no meaning and no cells. */
export function columnsOf(
  { names: all, units }: RawTable,
  named: readonly Meaning[],
  rows: readonly Row[],
  read: (text: string) => number | undefined,
  ignored: readonly boolean[],
): Columns {
  const names = all.map((name, column) => (ignored[column] ? 'ignored' : name));
  const meanings = named.map((one, column): Meaning => {
    if (ignored[column]) return { rank: 0, units: one.units };
    // Only the row of units tells a time in UTC from a local one of the same name.
    const twin = units[column] ? readName(all[column].replace(/_copy\d+$/, '')) : one;
    return !one.role && (twin.role === 'date' || twin.role === 'time') ? twin : one;
  });
  const cellsOf = (column: number) => {
    if (ignored[column]) return [];
    const found: string[] = [];
    for (let row = 0; row < rows.length && found.length < MAX_CELLS_SEEN; row++) {
      const cell = rows[row].cells[column] ?? '';
      if (!Number.isNaN(read(cell))) found.push(cell);
    }
    return found;
  };
  const keyOf = (column: number) =>
    plainName(
      (names[column] ?? '')
        .replace(/(_copy\d+|(?<=\D)\.\d)$/, '')
        .replace(/(?<=^(lat|long?))s$/i, '_s'),
    ).key.replace(/^(column|unnamed)_\d+$/, '');
  return {
    names,
    meanings,
    headerOf: (column) => names[column] + (units[column] ? ` (${units[column]})` : ''),
    keyOf,
    cellsOf,
    numbersOf: (column) => cellsOf(column).map((cell) => read(cell) ?? NaN),
    isStatistic: (column) => wordsOf(keyOf(column)).some((word) => WORDS.statistic.includes(word)),
  };
}
