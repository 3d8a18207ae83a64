// Lines to rows. Papa Parse reads one row at a time, so that a stray quote spoils only its own line.
import Papa from 'papaparse';
import type { Text } from './lines';
import type { Row } from './raw';

/** A space stands for any run of white space. */
export const DELIMITERS = ['\t', ';', ',', '|', ' '] as const;
export type Delimiter = (typeof DELIMITERS)[number];

const MAX_LINES_IN_ROW = 20;
const ROWS_PER_BATCH = 4096;
const PADDED_QUOTES = /(?<=^|[\t;,|]) *((?:"[^"]*")+) *(?=$|[\t;,|])/g;
const COMMENT = /^\s*(?:[!#]|```)/;
/** What a spreadsheet would run. The writers put an apostrophe before it, which reading takes off. */
export const FORMULA = /^'*\s*[=+@-]/;

const tidy = (cell: string) => {
  const text = cell.trim();
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
};

/** Splits at every delimiter, whatever the quotes. */
const splitPlainly = (line: string, delimiter: Delimiter) =>
  (delimiter === ' ' ? line.trim().split(/\s+/) : line.split(delimiter)).map(tidy);

/** Nothing, where a quote is left open or is out of place. */
function splitQuoted(text: string, delimiter: Delimiter): string[] | undefined {
  // Spaces about a quoted cell would make its quotes a part of it.
  const evened =
    delimiter === ' '
      ? text.trim().replace(/("[^"]*")|\s+/g, (_, quoted?: string) => quoted ?? ' ')
      : text.replace(PADDED_QUOTES, '$1');
  const { data, errors } = Papa.parse<string[]>(evened, { delimiter, newline: '\r' });
  return errors.length === 0 ? data[0].map(tidy) : undefined;
}

export function splitLine(line: string, delimiter: Delimiter): string[] {
  return (
    (line.includes('"') ? splitQuoted(line, delimiter) : undefined) ?? splitPlainly(line, delimiter)
  );
}

/** Spreadsheets pad every line to the width of the widest. */
export function withoutPadding(cells: readonly string[]): string[] {
  return cells.slice(0, cells.findLastIndex((cell) => cell !== '') + 1);
}

/** The cells of the row that starts at a line, and how many lines it takes. */
function rowAt(
  lines: readonly string[],
  at: number,
  delimiter: Delimiter,
  width: number,
): [string[], number] {
  if (!lines[at].includes('"')) return [splitPlainly(lines[at], delimiter), 1];
  const alone = splitQuoted(lines[at], delimiter);
  if (alone) return [alone, 1];
  // An open quote closes on the next line with an odd number of them.
  const more =
    lines
      .slice(at + 1, at + MAX_LINES_IN_ROW)
      .findIndex((line) => line.split('"').length % 2 === 0) + 1;
  const cells =
    more > 0 ? splitQuoted(lines.slice(at, at + more + 1).join('\n'), delimiter) : undefined;
  if (cells && cells.length >= width && withoutPadding(cells).length <= width)
    return [cells, more + 1];
  return [splitPlainly(lines[at], delimiter), 1];
}

function toRow(found: string[], text: string, line: number, width: number): Row | undefined {
  if (found.every((cell) => cell === '')) return undefined;
  const used = found.length > width ? Math.max(width, withoutPadding(found).length) : found.length;
  if (used === width) return { line, cells: found.length > width ? found.slice(0, width) : found };
  if (COMMENT.test(text)) return undefined;
  const cells = Array.from({ length: width }, (_, column) => found.at(column) ?? '');
  return { line, cells, problem: `${used} cells for ${width} columns, in: ${text.slice(0, 2000)}` };
}

/** The rows below a header of `skip` lines. Blank lines are no rows, and nor are comments. */
export async function* rowsOf(
  text: Text,
  skip: number,
  delimiter: Delimiter,
  width: number,
): AsyncGenerator<Row[]> {
  let [waiting, passed] = [[] as string[], 0];
  function* take(keep: number) {
    let [rows, at] = [[] as Row[], Math.min(waiting.length, Math.max(0, skip - passed))];
    while (at < waiting.length - keep) {
      if (waiting[at] === '') {
        at++;
        continue;
      }
      const [cells, used] = rowAt(waiting, at, delimiter, width);
      const row = toRow(cells, waiting[at], passed + at + 1, width);
      if (row) rows.push(row);
      at += used;
      if (rows.length * Math.max(1, width / 64) < ROWS_PER_BATCH) continue;
      yield rows;
      rows = [];
    }
    if (rows.length > 0) yield rows;
    [waiting, passed] = [waiting.slice(at), passed + at];
  }
  for await (const lines of text.lines()) {
    waiting = waiting.concat(lines);
    yield* take(MAX_LINES_IN_ROW);
  }
  yield* take(0);
}
