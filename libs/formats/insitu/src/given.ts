// A table's own columns, as they are carried into the output.
import type { Column, Frame } from './frame';
import { ungrouped } from './grouping';
import type { Layout } from './layout';
import { nameGiver } from './names';
import { parseAngle, plainNumber } from './numbers';
import type { RawTable, Row } from './raw';
import { TIME_ROLES } from './row-time';
import { sentinelsOf } from './seabass';
import { cellReader } from './standard';
import type { Survey } from './survey';

const STANDARD_ROLES = [
  ...TIME_ROLES,
  'station',
  'lat',
  'lon',
  'depth',
  'sza',
  'flags',
  'note',
] as const;

/** Text keeps every spelling but decimal commas, an amount's thousands, and the missing value that only the header explains. */
export function givenColumn(
  table: RawTable,
  { columnOf, unitsOf }: Layout,
  { types, marks }: Survey,
  rows: readonly Row[],
  column: number,
): Column {
  const missing = sentinelsOf(table.header, ['missing']);
  const [name, type, units] = [table.names[column], types[column], unitsOf(column)];
  const mark = marks.get(column);
  const texts = rows.map(({ cells }) => {
    const text = mark ? ungrouped(cells[column], mark) : cells[column];
    return text && missing.includes(Number(text)) ? '' : text;
  });
  if (type === 'text') return { name, type, units, cells: texts };
  if (type === 'time')
    return { name, type, cells: Float64Array.from(texts, (text) => Date.parse(text)) };
  const read = cellReader(table);
  const signs = column === columnOf('lat') ? 'NS' : column === columnOf('lon') ? 'EW' : undefined;
  const cells = new Float64Array(rows.length);
  const written = texts.map((text, row) => {
    const value = read(text) ?? (signs && parseAngle(text, signs)) ?? NaN;
    cells[row] = rows[row].problem ? NaN : value;
    return plainNumber(text) ?? text;
  });
  return { name, type, units, cells, written };
}

/** The columns that the standard ones do not replace, each with a name that cannot be taken for one of them. */
export function otherColumns(
  { names }: RawTable,
  layout: Layout,
  standard: Frame,
): [column: number, name: string][] {
  const replaced = new Set([
    ...STANDARD_ROLES.map(layout.columnOf),
    ...layout.measurements.flatMap(({ column, derived }) => (derived ? [] : column)),
  ]);
  const give = nameGiver(standard.map(({ name }) => name));
  return names.flatMap((name, column) => {
    if (replaced.has(column) || name === 'source_file' || name === 'source_line') return [];
    return [
      [column, give(layout.estimates.has(column) && !name.endsWith('_est') ? `${name}_est` : name)],
    ];
  });
}
