import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { MAX_HEAD_LENGTH, MAX_HEAD_LINES, MAX_LINE_LENGTH, overLimit } from './limits';

const CHUNK_BYTES = 2 ** 18;

/** In bytes read as Latin-1: a well-formed UTF-8 character, or else one byte above ASCII. */
const NON_ASCII =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
/** Without `stream`, some versions of Node.js decode this code page as Latin-1. */
const WINDOWS_1252 = new TextDecoder('windows-1252').decode(
  Uint8Array.from({ length: 256 }, (_, i) => i),
  { stream: true },
);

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

/** By its byte-order mark, or by the zero bytes of plain letters. */
export function utf16Of(start: Buffer): string | undefined {
  const pattern = start.toString('hex', 0, 4);
  if (/^(fffe|(?!00)..00(?!00)..00)/.test(pattern)) return 'utf-16le';
  return /^(feff|00(?!00)..00(?!00)..)/.test(pattern) ? 'utf-16be' : undefined;
}

function decodeMixed(latin1: string): string {
  return latin1.replace(NON_ASCII, (bytes) =>
    bytes.length === 1
      ? WINDOWS_1252[bytes.charCodeAt(0)]
      : Buffer.from(bytes, 'latin1').toString(),
  );
}

/** Text in UTF-8, UTF-16 or Windows-1252, with any kind of line end. */
export async function openText(path: string, start: Buffer): Promise<Text> {
  const utf16 = utf16Of(start);
  let guessed = false;
  const split = (whole: string) => {
    let text = whole;
    if (!utf16 && /[\x80-\xff]/.test(whole)) {
      const bytes = Buffer.from(whole, 'latin1');
      const sound = isUtf8(bytes);
      guessed ||= !sound;
      text = sound ? bytes.toString() : decodeMixed(whole);
    }
    const lines = text.replace(/[\0\ufeff]/g, '').split(/\r?\n|\r/);
    if (lines.some(({ length }) => length > MAX_LINE_LENGTH))
      throw overLimit(MAX_LINE_LENGTH, 'characters in a line');
    return lines;
  };
  async function* lines() {
    const decoder = utf16 && new TextDecoder(utf16);
    let [rest, afterReturn] = ['', false];
    for await (const chunk of createReadStream(path, {
      highWaterMark: CHUNK_BYTES,
    }) as AsyncIterable<Buffer>) {
      const text = decoder ? decoder.decode(chunk, { stream: true }) : chunk.toString('latin1');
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
