// The syntax of WOUDC's extended CSV: tables named by a line with "#", and comments after "*".
import { DELIMITERS, overLimit, splitLine, withoutPadding, type Text } from '../index';
import { MAX_GROUND_ROWS } from './series';

export interface Entry {
  line: number;
  /** The cell of the first of these fields that the table has. They are in lower case, as letters and digits alone. */
  cell: (...fields: string[]) => string;
  /** Whether it has more cells than the table has fields. */
  ragged: boolean;
}

export interface Section {
  name: string;
  line: number;
  entries: Entry[];
}

const CONTENT = /^\s*"?#\s*CONTENT"?[\s,;|"]*$/i;
const NAME = /^\s*"?#\s*(\w+)"?[\s,;|"]*$/;
const SKIPPED = /^\s*"?[*#]|^[\s,;|"]*$/;

export const isExtendedCsv = ({ head }: Text) => head.some((line) => CONTENT.test(line));

export const saysSimulated = ({ head }: Text) =>
  head.some((line) => /^\s*"?\*\W*simulated\b/i.test(line));

/** The format has commas, but a spreadsheet may have saved it with others. */
function delimiterOf({ head }: Text) {
  const fields = head
    .slice(head.findIndex((line) => CONTENT.test(line)))
    .find((line) => !SKIPPED.test(line));
  return DELIMITERS.find((delimiter) => splitLine(fields ?? '', delimiter).length > 2) ?? ',';
}

/** The file's tables in order. A name may come many times. */
export async function* sectionsOf(text: Text): AsyncGenerator<Section> {
  const delimiter = delimiterOf(text);
  let section: Section | undefined;
  let fields: string[] | undefined;
  let line = 0;
  for await (const batch of text.lines()) {
    for (const words of batch) {
      line++;
      const name = NAME.exec(words)?.[1];
      if (name) {
        if (section) yield section;
        [section, fields] = [{ name: name.toUpperCase(), line, entries: [] }, undefined];
      }
      if (!section || SKIPPED.test(words)) continue;
      const cells = withoutPadding(splitLine(words, delimiter));
      if (!fields) {
        fields = cells.map((field) => field.toLowerCase().replace(/[^a-z0-9]/g, ''));
        continue;
      }
      const own = fields;
      const count = section.entries.push({
        line,
        cell: (...names) => cells[own.findIndex((field) => names.includes(field))] ?? '',
        ragged: cells.length > own.length,
      });
      if (count > MAX_GROUND_ROWS) throw overLimit(MAX_GROUND_ROWS, 'lines in one table');
    }
  }
  if (section) yield section;
}
