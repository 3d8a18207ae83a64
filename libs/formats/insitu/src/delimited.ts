// CSV and its kin. The header is the line that names most of what a station has.
import { BadFileError } from '@nearblue/errors';
import { DELIMITERS, rowsOf, splitLine, withoutPadding, type Delimiter } from './cells';
import { columnNamed, meaningsOf, type ColumnChoice } from './chosen-columns';
import type { Text } from './lines';
import { bandOfLight, readName } from './names';
import { plainNumber } from './numbers';
import type { RawTable } from './raw';
import { transposed } from './turn';
import { wavelengthAxis, wavelengthsIn } from './wavelengths';

/** The search ends once a line that names this many things has had so many rows of numbers below it. */
const SURE_SCORE = 4;
const ROW_OF_NUMBERS = /^(?!#).*?\d[,;|\s]\s*-?\d/;
const ROWS_TO_SEE = 50;

const UNIT = /deg|°|%|percent|unitless|sr|ster|[wj]\W*c?m|\/m|m\W?-1|mg|µg|ug\//i;

interface Header {
  at: number;
  delimiter: Delimiter;
  names: string[];
  score: number;
}

function isKnown(name: string): boolean {
  if (!/^[a-z#]/i.test(name)) return false;
  const { role, quantity } = readName(name);
  return (role ?? quantity ?? bandOfLight(name)) !== undefined;
}

/** NumPy writes its header as a comment. */
const namesIn = (line: string, delimiter: Delimiter) =>
  withoutPadding(splitLine(line.replace(/^#+ +/, ''), delimiter));

function scoreOf(names: readonly string[], choices: readonly ColumnChoice[]): number {
  const chosen = choices.flatMap(({ name }) => names[columnNamed(names, name)] ?? []);
  const bandsNm = wavelengthsIn(names).filter(Number.isFinite);
  const isSpectrum =
    bandsNm.length > 0 && bandsNm.every((nm, at) => at === 0 || nm > bandsNm[at - 1]);
  return new Set([...names.filter(isKnown), ...chosen]).size + (isSpectrum ? 2 : 0);
}

function findHeader(
  head: readonly string[],
  delimiters: readonly Delimiter[],
  choices: readonly ColumnChoice[],
): Header | undefined {
  let [best, rowsSeen] = [undefined as Header | undefined, 0];
  for (const [at, line] of head.entries()) {
    if (line.startsWith('!')) continue;
    if (best && best.score >= SURE_SCORE && ROW_OF_NUMBERS.test(line) && ++rowsSeen > ROWS_TO_SEE)
      break;
    const fits = (delimiter: Delimiter) => {
      const { length } = splitLine(line, delimiter);
      return length > 1 && length === splitLine(head.at(at + 1) ?? '', delimiter).length;
    };
    for (const delimiter of delimiters) {
      const names = namesIn(line, delimiter);
      // Among words, "a" and "time" mean little.
      const score = names.length > 1 ? scoreOf(names, choices) - (delimiter === ' ' ? 0.5 : 0) : 0;
      if (score < 1 || score <= (best?.score ?? 0)) continue;
      // Names may have spaces in them.
      if (delimiter === ' ' && !fits(' ') && delimiters.some(fits)) continue;
      best = { at, delimiter, names, score };
    }
  }
  return best;
}

/** Wavelengths down the first column, below a header that may have no known name. */
function findAboveWavelengths(
  head: readonly string[],
  delimiters: readonly Delimiter[],
): Header | undefined {
  for (const delimiter of delimiters) {
    const lines = head.map((line) => splitLine(line, delimiter));
    const first = wavelengthsIn(lines.map(([cell]) => cell)).findIndex(Number.isFinite);
    const width = first < 0 ? 0 : withoutPadding(lines[first]).length;
    const at = lines.findIndex((cells) => withoutPadding(cells).length === width);
    if (width < 2 || at >= first) continue;
    const names = withoutPadding(lines[at]);
    const rows = lines.slice(at + 1).map((cells, line) => ({ line, cells }));
    if (wavelengthAxis(names, meaningsOf(names), rows) === 0)
      return { at, delimiter, names, score: 0 };
  }
  return undefined;
}

/** Stations across and variables down: the lines start with the names of bands. */
function findTransposed(
  head: readonly string[],
  delimiters: readonly Delimiter[],
  beating: number,
): Header | undefined {
  for (const delimiter of delimiters.filter((one) => one !== ' ')) {
    const firsts = head.map((line) => line.split(delimiter, 1)[0].replaceAll('"', '').trim());
    const isBand = (name: string) => isKnown(name) && readName(name).nm !== undefined;
    const score = new Set(firsts.filter(isBand)).size;
    if (score < 3 || score <= beating) continue;
    const { length } = splitLine(head[firsts.findIndex(isBand)], delimiter);
    const at = head.findIndex((line) => {
      const cells = splitLine(line, delimiter);
      return cells.length === length && cells[1] !== '';
    });
    if (length > 1 && at >= 0)
      return { at, delimiter, names: withoutPadding(splitLine(head[at], delimiter)), score };
  }
  return undefined;
}

/** A row of units has no number, and has units under the columns of numbers. */
function isUnitsRow(cells: readonly string[], names: readonly string[]): boolean {
  if (cells.includes('-') && cells.every((cell) => cell === '' || cell === '-')) return true;
  const underNumbers = cells.filter((_, column) => {
    const name = names[column] ?? '';
    const { role, quantity } = readName(name);
    return (quantity ?? bandOfLight(name)) !== undefined || role === 'lat' || role === 'lon';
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

/** The table that starts at or below the line `from`. */
export async function openDelimited(
  text: Text,
  choices: readonly ColumnChoice[] = [],
  from = 0,
): Promise<RawTable> {
  const head = text.head.map((line, at) => (at < from ? '' : line));
  const delimiters = text.sheet?.isGrid ? (['\t'] as const) : DELIMITERS;
  const across = findHeader(head, delimiters, choices);
  const down = findTransposed(head, delimiters, across?.score ?? 0);
  const isSure = across && across.score >= SURE_SCORE;
  const found = down ?? (isSure ? across : (findAboveWavelengths(head, delimiters) ?? across));
  if (!found) {
    const first = head.find((line) => line.trim());
    throw new BadFileError(
      first === undefined
        ? 'it is empty. Give a table of stations or spectra.'
        : `no reflectance columns, and no time or position. Its first line is "${first.slice(0, 80)}". Give it a header with names such as time, lat, lon and Rrs443, or name its columns with --column.`,
    );
  }
  const { delimiter } = found;
  const cellsAt = (line: number) => splitLine(head[line] ?? '', delimiter);
  const joinedAt = (line: number) =>
    down ? undefined : joinedNames(withoutPadding(cellsAt(line)), cellsAt(line + 1));
  const withNext = joinedAt(found.at);
  const at = found.at + (withNext ? 1 : 0);
  const named = withNext ?? joinedAt(at - 1) ?? found.names;
  const below = cellsAt(at + 1);
  const units = !down && isUnitsRow(below, named) ? below : [];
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
    units,
    header: new Map(),
    notes: [],
    rows: () => rowsOf(text, at + (units.length > 0 ? 2 : 1), delimiter, names.length),
  };
  return down ? transposed(table) : table;
}
