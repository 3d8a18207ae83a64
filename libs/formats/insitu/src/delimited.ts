// CSV and its kin. The header is the line that names most of what a station has.
import { BadFileError } from '@nearblue/errors';
import { DELIMITERS, rowsOf, splitLine, withoutPadding, type Delimiter } from './cells';
import type { Text } from './lines';
import { bandOfLight, readName } from './names';
import { plainNumber } from './numbers';
import type { RawTable } from './raw';
import { transposed } from './turn';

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

function findHeader(head: readonly string[]): Header | undefined {
  let [best, rowsSeen] = [undefined as Header | undefined, 0];
  for (const [at, line] of head.entries()) {
    if (line.startsWith('!')) continue;
    if (best && best.score >= SURE_SCORE && ROW_OF_NUMBERS.test(line) && ++rowsSeen > ROWS_TO_SEE)
      break;
    for (const delimiter of DELIMITERS) {
      const names = namesIn(line, delimiter);
      // Among words, "a" and "time" mean little.
      const score = new Set(names.filter(isKnown)).size - (delimiter === ' ' ? 0.5 : 0);
      if (names.length > 1 && score >= 1 && score > (best?.score ?? 0))
        best = { at, delimiter, names, score };
    }
  }
  return best;
}

/** Stations across and variables down: the lines start with the names of bands. */
function findTransposed(head: readonly string[], beating: number): Header | undefined {
  for (const delimiter of DELIMITERS.slice(0, -1)) {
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
    underNumbers.some((cell) => UNIT.test(cell)) &&
    !cells.some((cell) => plainNumber(cell) !== undefined || /\d\d[-/:]\d/.test(cell))
  );
}

export async function openDelimited(text: Text): Promise<RawTable> {
  const { head } = text;
  const across = findHeader(head);
  const down = findTransposed(head, across?.score ?? 0);
  const found = down ?? across;
  if (!found) {
    const first = head.find((line) => line.trim());
    throw new BadFileError(
      first === undefined
        ? 'it is empty. Give a table of stations or spectra.'
        : `no reflectance columns, and no time or position. Its first line is "${first.slice(0, 80)}". Give it a header with names such as time, lat, lon and Rrs443.`,
    );
  }
  const { at, delimiter, names } = found;
  const below = splitLine(head.at(at + 1) ?? '', delimiter);
  const units = !down && isUnitsRow(below, names) ? below : [];
  const table: RawTable = {
    format: 'delimited',
    names,
    units,
    header: new Map(),
    notes: [],
    rows: () => rowsOf(text, at + (units.length > 0 ? 2 : 1), delimiter, names.length),
  };
  return down ? transposed(table) : table;
}
