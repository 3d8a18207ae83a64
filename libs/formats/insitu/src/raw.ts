import type { ColumnType } from './frame';

export type Format =
  'seabass' | 'seabass-validation' | 'nomad' | 'moby' | 'delimited' | 'xlsx' | 'arrow' | 'parquet';

/** One cell for each column, whatever the line held. */
export interface Row {
  /** In a text file its first line, and otherwise its row, counted from 1. */
  line: number;
  cells: string[];
  /** Why its cells cannot be trusted to be in their columns. */
  problem?: string;
}

/** What every format is first brought to: named columns of text. */
export interface RawTable {
  format: Format;
  names: string[];
  /** For each column, where the file gives them. */
  units: (string | undefined)[];
  /** Where the format says what a column holds, so that it need not be inferred. */
  types?: (ColumnType | undefined)[];
  /** SeaBASS's `/key=value` lines, with the keys in lower case. */
  header: ReadonlyMap<string, string>;
  /** Whether the format has all its times in UTC. */
  isUtc?: boolean;
  /** Whether day numbers count from 1904, as in some workbooks. */
  from1904?: boolean;
  notes: string[];
  /** Reads the file from its start at each call. */
  rows(): AsyncIterable<Row[]> | Iterable<Row[]>;
}

/** Why a row has no values, if so. */
export const problemOf = ({ problem, cells }: Row) =>
  problem ??
  (/^(grand )?(totals?|sum):?$/i.test(cells.find(Boolean) ?? '') ? 'a row of totals' : undefined);

/** The rows of the first batch that fit the columns. */
export async function firstRows(table: RawTable): Promise<Row[]> {
  for await (const rows of table.rows()) return rows.filter((row) => !problemOf(row));
  return [];
}

/** Adds columns that are made from each row. */
export function withColumns(
  table: RawTable,
  names: readonly string[],
  cellsOf: (cells: readonly string[]) => readonly string[],
): RawTable {
  return {
    ...table,
    names: [...table.names, ...names],
    units: table.names.map((_, column) => table.units[column]),
    async *rows() {
      for await (const rows of table.rows())
        yield rows.map((row) => ({
          ...row,
          cells: row.cells.concat(row.problem ? names.map(() => '') : cellsOf(row.cells)),
        }));
    },
  };
}
