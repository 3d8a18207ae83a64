// CSV and its kin.
import { BadFileError } from '@nearblue/core/errors';
import { DELIMITERS, rowsOf, splitLine, withoutPadding } from './cells';
import type { ColumnChoice } from './chosen-columns';
import { findHeader } from './header';
import type { Text } from './lines';
import { irradianceBandOf, columnsFor, readName } from './names';
import { plainNumber } from './numbers';
import type { RawTable } from './raw';
import { transposed } from './turn';
import { wavelengthsIn } from './wavelengths';
import { zoneNamedIn } from './zones';

const STATES_ZONE = /^\W*(time.?zone|utc.?offset|(all )?times (are|in))\b/i;
const UNIT = /deg|°|%|percent|unitless|sr|ster|[wj]\W*c?m|\/m|m\W?-1|mg|µg|ug\//i;

/** A row of units has no number, and has units under the columns of numbers. */
function isUnitsRow(cells: readonly string[], names: readonly string[]): boolean {
  if (cells.includes('-') && cells.every((cell) => /^(|-|min|sec|[hms])$/.test(cell))) return true;
  const underNumbers = cells.filter((_, column) => {
    const name = names[column] ?? '';
    const { role, quantity } = readName(name);
    return (quantity ?? irradianceBandOf(name)) !== undefined || role === 'lat' || role === 'lon';
  });
  return (
    (underNumbers.some((cell) => UNIT.test(cell)) ||
      cells.some((cell) => /^(1\/sr|sr\^?-1)$/.test(cell))) &&
    !cells.some((cell) => plainNumber(cell) !== undefined || /\d\d[-/:]\d|\d[°º]/.test(cell))
  );
}

/** A heading such as `Rrs` over a row of wavelengths names each of their columns. */
function joinedNames(above: readonly string[], below: readonly string[]): string[] | undefined {
  const bandsNm = wavelengthsIn(below);
  if (!bandsNm.some(Number.isFinite)) return undefined;
  let heading = '';
  const names = withoutPadding(below).map((cell, column) => {
    const name = above[column] ?? '';
    if (!(bandsNm[column] > 0)) return !cell || !name || cell === name ? name || cell : undefined;
    heading = name || heading;
    const { quantity, nm, units } = readName(heading);
    return quantity && nm === undefined
      ? `${quantity}_${bandsNm[column]}${units ? ` (${units})` : ''}`
      : undefined;
  });
  return names.every((name) => name !== undefined)
    ? [...names, ...above.slice(names.length)]
    : undefined;
}

/** A line above the table such as "Time zone: EDT" holds for its clock, unless a column's header names a zone. */
function withZone(names: readonly string[], units: string[], above: readonly string[]): string[] {
  const zone = zoneNamedIn(above.find((line) => STATES_ZONE.test(line)) ?? '') ?? 'UTC';
  if (zone === 'UTC') return units;
  const meanings = names.map(readName);
  const timed = (['time', 'hour', 'date'] as const).flatMap((role) => columnsFor(meanings, role));
  if (timed.some((column) => zoneNamedIn(`${names[column]} ${units[column]}`))) return units;
  return names.map((_, column) =>
    column === timed[0]
      ? [units[column] || meanings[column].units, zone].filter(Boolean).join(', ')
      : (units[column] ?? ''),
  );
}

/** The table that starts at or below the line `from`. */
export async function openDelimited(
  text: Text,
  choices: readonly ColumnChoice[] = [],
  from = 0,
): Promise<RawTable> {
  const head = text.head.map((line, at) => (at < from ? '' : line));
  const delimiters = text.sheet?.isGrid ? (['\t'] as const) : DELIMITERS;
  const found = findHeader(head, delimiters, choices);
  if (!found) {
    const first = head.find((line) => line.trim());
    throw new BadFileError(
      first === undefined
        ? 'it is empty. Give a table of stations or spectra.'
        : `no reflectance columns, and no time or position. Its first line is "${first.slice(0, 80)}". Give it a header with names such as time, lat, lon and Rrs443, or name its columns with --column.`,
    );
  }
  const { delimiter, isTransposed: down } = found;
  const cellsAt = (line: number) => splitLine(head[line] ?? '', delimiter);
  const joinedAt = (line: number) =>
    down ? undefined : joinedNames(withoutPadding(cellsAt(line)), cellsAt(line + 1));
  const withNext = joinedAt(found.at);
  const at = found.at + (withNext ? 1 : 0);
  const named = withNext ?? joinedAt(at - 1) ?? found.names;
  const below = cellsAt(at + 1);
  // A dash stands for no unit, and is no minus.
  const units =
    !down && isUnitsRow(below, named) ? below.map((cell) => cell.replace(/^-$/, '')) : [];
  const width = text.sheet?.isGrid
    ? Math.max(...head.slice(at).map((_, line) => withoutPadding(cellsAt(at + line)).length))
    : 0;
  const names = Array.from(
    { length: Math.max(named.length, width) },
    (_, column) => named[column] ?? '',
  );
  const table: RawTable = {
    format: text.sheet ? 'xlsx' : 'delimited',
    names,
    units: withZone(names, units, head.slice(0, at)),
    header: new Map(),
    notes: [],
    rows: () => rowsOf(text, at + (units.length > 0 ? 2 : 1), delimiter, names.length),
  };
  return down ? transposed(table) : table;
}
