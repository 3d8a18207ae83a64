import { createReadStream } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { basename, extname } from 'node:path';
import { InputError } from '@nearblue/core/errors';
import { writeOutput } from '@nearblue/core/text';
import { AsyncByteQueue, RecordBatchFileWriter } from 'apache-arrow';
import { toRecordBatch } from './arrow';
import type { Frame } from './frame';
import type { RawTable } from './raw';
import { seabassWriter } from './write-seabass';
import { delimitedText } from './write-text';

/** Some rows to write, and where they are not among its columns, their standard time and position. */
export interface Batch {
  frame: Frame;
  places?: Frame;
}

type Batches = AsyncIterable<Batch> | Iterable<Batch>;

/** What the formats that have a header say of the rows. */
export interface About {
  notes?: readonly string[];
  header?: RawTable['header'];
}

const KINDS = new Map([
  ['.csv', ','],
  ['.tsv', '\t'],
  ['.arrow', 'arrow'],
  ['.feather', 'arrow'],
  ['.parquet', 'parquet'],
  ['.sb', 'seabass'],
]);

/** The kind of table that a path's extension asks for. */
export function kindOfOutput(path: string): string {
  const kind = KINDS.get(extname(path).toLowerCase());
  if (!kind)
    throw new InputError(`--out ${path}: end the name with .csv, .tsv, .arrow, .parquet or .sb.`);
  return kind;
}

/** Arrow's own queue holds all that is written until it is read, with nothing to slow the writer. */
class Collector extends AsyncByteQueue {
  readonly chunks: Uint8Array[] = [];

  override write(chunk: Uint8Array): void {
    this.chunks.push(chunk);
  }
}

async function* arrowBytes(batches: Batches, notes?: readonly string[]): AsyncGenerator<Buffer> {
  const sink = new Collector();
  const writer = new RecordBatchFileWriter().reset(sink);
  for await (const { frame } of batches) {
    writer.write(toRecordBatch(frame, notes));
    yield Buffer.concat(sink.chunks.splice(0));
  }
  writer.finish();
  yield Buffer.concat(sink.chunks);
}

async function* mapped<T>(batches: Batches, convert: (batch: Batch) => T): AsyncGenerator<T> {
  for await (const batch of batches) yield convert(batch);
}

async function writeSeabass(
  temporary: string,
  fileName: string,
  batches: Batches,
  about: About,
): Promise<void> {
  const writer = seabassWriter(about.header ?? new Map());
  const body = `${temporary}.rows`;
  try {
    await writeFile(
      body,
      mapped(batches, ({ frame, places = frame }) => writer.rows(frame, places)),
    );
    await writeFile(temporary, writer.header(fileName, about.notes ?? []));
    await writeFile(temporary, createReadStream(body), { flag: 'a' });
  } finally {
    await rm(body, { force: true });
  }
}

/** Writes a table a batch at a time, in the format that its extension names. It appears whole or not at all. */
export function writeTable(path: string, batches: Batches, about: About = {}): Promise<void> {
  const kind = kindOfOutput(path);
  return writeOutput(path, async (temporary) => {
    const frames = mapped(batches, ({ frame }) => frame);
    if (kind === 'parquet')
      return (await import('./parquet')).writeParquet(temporary, frames, about.notes);
    if (kind === 'seabass') return writeSeabass(temporary, basename(path), batches, about);
    return writeFile(
      temporary,
      kind === 'arrow' ? arrowBytes(batches, about.notes) : delimitedText(frames, kind),
    );
  });
}

export async function csvOf(frame: Frame): Promise<string> {
  let text = '';
  for await (const part of delimitedText([frame], ',')) text += part;
  return text;
}
