// Frames as CSV or TSV, safe to open in a spreadsheet.
import { FORMULA } from './cells';
import { lengthOfFrame, textsOf, type Column, type Frame } from './frame';
import { isPlainNumber } from './numbers';
import { formatInstant } from './times';

/** Text that a spreadsheet would run gets an apostrophe first. A negative number is left as it is. */
export const defused = (text: string) =>
  FORMULA.test(text) && !isPlainNumber(text) ? `'${text}` : text;

/** Any separator that a spreadsheet may split at is quoted, whichever this file has. */
const quoted = (text: string) =>
  /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;

/** A column's cells as text, with what users wrote passed through `safe`. A missing value is empty. */
export function formatCells(column: Column, safe: (text: string) => string): readonly string[] {
  if (column.type === 'text' || column.written) return textsOf(column).map(safe);
  const { cells, type } = column;
  const format =
    type === 'time'
      ? formatInstant
      : cells instanceof Float32Array
        ? (value: number) => value.toPrecision(7)
        : String;
  return Array.from(cells, (value) => (Number.isNaN(value) ? '' : format(value)));
}

export function joinRows(
  columns: readonly (readonly string[])[],
  length: number,
  delimiter: string,
): string {
  return Array.from(
    { length },
    (_, row) => `${columns.map((cells) => cells[row]).join(delimiter)}\n`,
  ).join('');
}

export async function* delimitedText(
  frames: AsyncIterable<Frame> | Iterable<Frame>,
  delimiter: string,
): AsyncGenerator<string> {
  const safe = (text: string) => quoted(defused(text));
  let started = false;
  for await (const frame of frames) {
    if (!started) yield `${frame.map(({ name }) => safe(name)).join(delimiter)}\n`;
    started = true;
    yield joinRows(
      frame.map((column) => formatCells(column, safe)),
      lengthOfFrame(frame),
      delimiter,
    );
  }
}
