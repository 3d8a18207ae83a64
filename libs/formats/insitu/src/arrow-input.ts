// Any Arrow IPC file or stream, Feather version 2 among them.
import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { BadFileError, messageOf } from '@nearblue/core/errors';
import { isoDateAt } from '@nearblue/core/periods';
import {
  DataType,
  RecordBatchReader,
  TimeUnit,
  util,
  type Field,
  type RecordBatch,
  type Vector,
} from 'apache-arrow';
import { columnTypeOf, TABLE_FORMAT_VERSION } from './arrow';
import { prepareArrow } from './arrow-setup';
import type { RawTable } from './raw';
import { formatInstant } from './times';

const CELLS_PER_BATCH = 2 ** 18;
const MAGIC = 'ARROW1';

const isFileFormat = (start: Buffer) => start.toString('latin1').startsWith(MAGIC);
export const isArrow = (start: Buffer) =>
  isFileFormat(start) || start.toString('hex', 0, 4) === 'ffffffff';

/** A timestamp that is stored with no zone is written with none, so that a header or `--time-zone` can give it. */
export const instantText = (ms: number, isUtc: boolean) =>
  formatInstant(Math.round(ms)).slice(0, isUtc ? undefined : -1);

export const clockText = (ms: number) => instantText(ms, false).slice(11);

export function valueText(value: unknown): string {
  if (typeof value === 'string') return value;
  if (Number.isNaN(value)) return '';
  // Zero degrees may carry the sign of its minutes.
  if (Object.is(value, -0)) return '-0';
  return typeof value === 'number' || typeof value === 'bigint'
    ? String(value)
    : JSON.stringify(value, (_, part: unknown) => (typeof part === 'bigint' ? String(part) : part));
}

function textOf(value: unknown, type: DataType): string {
  if (value === null || value === undefined || Number.isNaN(value)) return '';
  if (DataType.isTimestamp(type)) return instantText(Number(value), Boolean(type.timezone));
  if (DataType.isDate(type)) return isoDateAt(Number(value));
  if (DataType.isTime(type))
    return clockText((1000 * Number(value)) / 1000 ** (type.unit - TimeUnit.SECOND));
  if (DataType.isDecimal(type)) return String(util.bigNumToNumber(value as never, type.scale));
  return valueText(value);
}

export function requireFormatVersion(version?: string): void {
  if (Number(version) > TABLE_FORMAT_VERSION)
    throw new BadFileError(
      `it has format version ${Number(version)}, and this nearblue reads version ${TABLE_FORMAT_VERSION}. Upgrade nearblue.`,
    );
}

const unreadable = (error: unknown) =>
  new BadFileError(
    `it starts like Arrow, but cannot be read (${messageOf(error).slice(0, 100)}). Write it again, or save it as CSV.`,
  );

/** By the footer's index. Left to iterate, the library loops or stops short on a damaged block. */
async function* inFile(path: string): AsyncGenerator<RecordBatch> {
  const file = await open(path);
  try {
    const end = await file.read(
      Buffer.alloc(MAGIC.length),
      0,
      MAGIC.length,
      (await file.stat()).size - MAGIC.length,
    );
    if (end.buffer.toString('latin1') !== MAGIC) throw new Error('it is cut short');
    const reader = await (await RecordBatchReader.from(file)).open();
    if (!reader.isFile()) throw new Error('it has no footer');
    for (let at = 0; at < reader.numRecordBatches; at++) {
      const batch = await reader.readRecordBatch(at);
      if (!batch) throw new Error('a record batch is missing');
      yield batch;
    }
  } finally {
    await file.close();
  }
}

async function* inStream(path: string): AsyncGenerator<RecordBatch> {
  const stream = createReadStream(path);
  try {
    yield* await RecordBatchReader.from(stream);
  } finally {
    stream.destroy();
  }
}

async function* batchesOf(path: string, start: Buffer): AsyncGenerator<RecordBatch> {
  try {
    for await (const batch of isFileFormat(start) ? inFile(path) : inStream(path)) {
      if (
        batch.data.children.every(
          ({ values }: { values?: ArrayLike<unknown> }) =>
            8 * (values?.length ?? 0) < batch.numRows,
        )
      )
        throw new Error('it states more rows than it holds');
      yield batch;
    }
  } catch (error) {
    throw unreadable(error);
  }
}

function* rowsIn(batch: RecordBatch, passed: number) {
  const fields = batch.schema.fields as Field<DataType>[];
  const vectors = fields.map((_, at) => batch.getChildAt(at) as Vector<DataType>);
  const step = Math.ceil(CELLS_PER_BATCH / Math.max(64, fields.length));
  try {
    for (let from = 0; from < batch.numRows; from += step) {
      yield Array.from({ length: Math.min(step, batch.numRows - from) }, (_, i) => ({
        line: passed + from + i + 1,
        cells: vectors.map((vector, at) => textOf(vector.get(from + i), fields[at].type)),
      }));
    }
  } catch (error) {
    throw unreadable(error);
  }
}

export async function openArrow(path: string, start: Buffer): Promise<RawTable> {
  prepareArrow();
  for await (const { schema } of batchesOf(path, start)) {
    requireFormatVersion(schema.metadata.get('nearblue_format_version'));
    const fields = schema.fields as Field<DataType>[];
    return {
      format: 'arrow',
      names: fields.map(({ name }) => name),
      units: fields.map(({ metadata }) => metadata.get('units')),
      // Integers are left to be inferred, since the longest are more than a double holds.
      types: fields.map(({ type }) => (DataType.isInt(type) ? undefined : columnTypeOf(type))),
      header: new Map(),
      notes: [],
      async *rows() {
        let passed = 0;
        for await (const batch of batchesOf(path, start)) {
          yield* rowsIn(batch, passed);
          passed += batch.numRows;
        }
      },
    };
  }
  throw new BadFileError('it has no rows. Give a table of stations or spectra.');
}
