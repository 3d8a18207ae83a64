// The one place where a user's bytes become text. Libraries name the encoding, and decode it.
import { isAscii } from 'node:buffer';
import { createRequire } from 'node:module';
import { getBOMEncoding, legacyHookDecode, TextDecoder } from '@exodus/bytes/encoding-lite.js';
import type * as Jschardet from 'jschardet';

/** The Encoding Standard's labels, by jschardet's names. */
const LABELS: Partial<Record<string, string>> = {
  'utf-8': 'utf-8',
  'utf-16-le': 'utf-16le',
  'utf-16-be': 'utf-16be',
  cp1252: 'windows-1252',
};

function encodingOf(bytes: Buffer): string {
  // The detector is slow to load, and most files give it nothing to decide.
  if (isAscii(bytes) && !bytes.includes(0)) return 'utf-8';
  const { chardet } = createRequire(import.meta.url)('jschardet') as typeof Jschardet;
  const options = { includeEncodings: Object.keys(LABELS), compatNames: false };
  return LABELS[chardet.detect(bytes, options).encoding ?? ''] ?? 'windows-1252';
}

/** Which UTF-16 a file that begins so is in, if any. */
export function utf16Of(start: Buffer): string | undefined {
  const encoding = getBOMEncoding(start) ?? encodingOf(start);
  return encoding.startsWith('utf-16') ? encoding : undefined;
}

/** For text in which nothing may be guessed. A byte of a legacy code page becomes U+FFFD. */
export const decodeUnicode = (bytes: Uint8Array) => legacyHookDecode(bytes);

/**
 * The text of a file that begins with `start`. Tables get joined from UTF-8 and Windows-1252, so
 * each distinct run of bytes beyond ASCII is decoded alone.
 */
export async function* decodeChunks(
  chunks: AsyncIterable<Buffer>,
  start: Buffer,
  onLegacy: () => void,
): AsyncGenerator<string> {
  const utf16 = utf16Of(start);
  if (utf16) {
    const decoder = new TextDecoder(utf16);
    for await (const chunk of chunks) yield decoder.decode(chunk, { stream: true });
    return;
  }
  const known = new Map<string, string>();
  function decodeRun(run: string): string {
    // Without the line end, the detector would take the run for a character that is cut short.
    const bytes = Buffer.from(`${run}\n`, 'latin1');
    const encoding = encodingOf(bytes);
    if (encoding !== 'utf-8') onLegacy();
    const text = new TextDecoder(encoding).decode(bytes.subarray(0, -1));
    known.set(run, text);
    return text;
  }
  const decode = (bytes: Buffer) =>
    bytes.toString('latin1').replace(/[\x80-\xff]+/g, (run) => known.get(run) ?? decodeRun(run));
  let held = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes = Buffer.concat([held, chunk]);
    // A run at the end may go on in the next chunk.
    const end = bytes.findLastIndex((byte) => byte < 0x80) + 1 || bytes.length;
    held = bytes.subarray(end);
    yield decode(bytes.subarray(0, end));
  }
  if (held.length > 0) yield decode(held);
}
