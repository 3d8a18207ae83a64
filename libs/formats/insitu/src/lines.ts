import { createReadStream } from 'node:fs';
import { decodeChunks } from '@nearblue/core/text';
import { MAX_HEAD_LENGTH, MAX_HEAD_LINES, MAX_LINE_LENGTH, overLimit } from './limits';

const CHUNK_BYTES = 2 ** 18;

export interface Text {
  /** The first lines, which hold any header. */
  head: string[];
  /** Every line, a batch at a time, without its end. */
  lines(): AsyncIterable<string[]> | Iterable<string[]>;
  /** Whether any byte so far had to be read as Windows-1252. */
  guessed(): boolean;
  /** For a workbook's sheet. In a grid, tabs split the cells and none is out of its column. */
  sheet?: { isGrid: boolean; from1904: boolean };
  notes?: string[];
}

/** Text in UTF-8, UTF-16 or Windows-1252, with any kind of line end. */
export async function openText(path: string, start: Buffer): Promise<Text> {
  let guessed = false;
  const split = (text: string) => {
    const lines = text.replace(/[\0\ufeff]/g, '').split(/\r?\n|\r/);
    if (lines.some(({ length }) => length > MAX_LINE_LENGTH))
      throw overLimit(MAX_LINE_LENGTH, 'characters in a line');
    return lines;
  };
  async function* lines() {
    const chunks = createReadStream(path, { highWaterMark: CHUNK_BYTES });
    let [rest, afterReturn] = ['', false];
    for await (const text of decodeChunks(chunks, start, () => (guessed = true))) {
      rest += afterReturn && text.startsWith('\n') ? text.slice(1) : text;
      afterReturn = text.endsWith('\r');
      const end = Math.max(rest.lastIndexOf('\n'), rest.lastIndexOf('\r')) + 1;
      if (end > 0) yield split(rest.slice(0, end)).slice(0, -1);
      rest = rest.slice(end);
      if (rest.length > MAX_LINE_LENGTH) throw overLimit(MAX_LINE_LENGTH, 'characters in a line');
    }
    if (rest) yield split(rest);
  }
  let [head, length] = [[] as string[], 0];
  for await (const batch of lines()) {
    head = head.concat(batch.slice(0, MAX_HEAD_LINES - head.length));
    length += batch.reduce((sum, line) => sum + line.length, 0);
    if (head.length >= MAX_HEAD_LINES || length > MAX_HEAD_LENGTH) break;
  }
  return { head, lines, guessed: () => guessed };
}
