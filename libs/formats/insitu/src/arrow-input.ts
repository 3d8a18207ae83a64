// Any Arrow IPC file or stream, Feather version 2 among them.
import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { BadFileError, InputError, messageOf } from '@nearblue/errors';
import { isoDateAt } from '@nearblue/periods';
import {
  compressionRegistry,
  CompressionType,
  DataType,
  RecordBatchReader,
  TimeUnit,
  util,
  type Field,
  type RecordBatch,
  type Vector,
} from 'apache-arrow';
import { decompress as decodeZstd } from 'fzstd';
import lz4 from 'lz4js';
import { columnTypeOf, TABLE_FORMAT_VERSION } from './arrow';
import { tooLarge } from './limits';
import type { RawTable } from './raw';
import { formatInstant } from './times';

const CELLS_PER_BATCH = 2 ** 18;
const MAX_ROWS_IN_BATCH = 2 ** 28;

// pandas and R compress by default.
compressionRegistry.set(CompressionType.LZ4_FRAME, {
  decode: (bytes) => Uint8Array.from(lz4.decompress(bytes)),
});
compressionRegistry.set(CompressionType.ZSTD, { decode: (bytes) => decodeZstd(bytes).slice() });

const isFileFormat = (start: Buffer) => start.toString('latin1', 0, 6) === 'ARROW1';
export const isArrow = (start: Buffer) =>
  isFileFormat(start) || start.toString('hex', 0, 4) === 'ffffffff';

function textOf(value: unknown, type: DataType): string {
  if (value === null || value === undefined || Number.isNaN(value)) return '';
  if (DataType.isTimestamp(type)) return formatInstant(Math.round(Number(value)));
  if (DataType.isDate(type)) return isoDateAt(Number(value));
  if (DataType.isTime(type))
    return formatInstant(
      Math.round((1000 * Number(value)) / 1000 ** (type.unit - TimeUnit.SECOND)),
    ).slice(11);
  if (DataType.isDecimal(type)) return String(util.bigNumToNumber(value as never, type.scale));
  if (typeof value === 'string') return value;
  return typeof value === 'number' || typeof value === 'bigint'
    ? String(value)
    : JSON.stringify(value, (_, part: unknown) => (typeof part === 'bigint' ? String(part) : part));
}

function unreadable(error: unknown): Error {
  return error instanceof InputError
    ? error
    : new BadFileError(
        `it starts like Arrow, but cannot be read (${messageOf(error).slice(0, 100)}). Write it again, or save it as CSV.`,
      );
}

async function* batchesOf(path: string, start: Buffer): AsyncGenerator<RecordBatch> {
  const source = isFileFormat(start) ? await open(path) : createReadStream(path);
  try {
    yield* await RecordBatchReader.from(source as AsyncIterable<Uint8Array>);
  } catch (error) {
    throw unreadable(error);
  } finally {
    await ('destroy' in source ? Promise.resolve(source.destroy()) : source.close());
  }
}

function* rowsIn(batch: RecordBatch, passed: number) {
  if (batch.numRows > MAX_ROWS_IN_BATCH) throw tooLarge();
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
  for await (const { schema } of batchesOf(path, start)) {
    const version = Number(schema.metadata.get('nearblue_format_version'));
    if (version > TABLE_FORMAT_VERSION)
      throw new BadFileError(
        `it has format version ${version}, and this nearblue reads version ${TABLE_FORMAT_VERSION}. Upgrade nearblue.`,
      );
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
