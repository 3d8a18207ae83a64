// Parquet, read and written. Units and the format version travel in the Arrow schema that it embeds.
import { BadFileError, messageOf } from '@nearblue/core/errors';
import { isoDateAt, DAY_MS } from '@nearblue/core/periods';
import { Table, tableFromIPC, tableToIPC } from 'apache-arrow';
import {
  asyncBufferFromFile,
  parquetMetadataAsync,
  parquetScan,
  parquetSchema,
  type ColumnChunk,
  type FileMetaData,
  type SchemaElement,
} from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { fileWriter, ParquetWriter } from 'hyparquet-writer';
import { toRecordBatch } from './arrow';
import { clockText, instantText, requireFormatVersion, valueText } from './arrow-input';
import { prepareArrow } from './arrow-setup';
import { lengthOfFrame, stack, type Column, type ColumnType, type Frame } from './frame';
import { MAX_ROW_GROUP_BYTES, MAX_ROW_GROUP_CELLS, overLimit } from './limits';
import type { RawTable } from './raw';

const ARROW_SCHEMA = 'ARROW:schema';
const CELLS_PER_BATCH = 2 ** 18;
const CELLS_PER_ROW_GROUP = 2 ** 21;
const UNITS_PER_MS = { MILLIS: 1, MICROS: 1e3, NANOS: 1e6 };

const unreadable = (error: unknown) =>
  error instanceof BadFileError
    ? error
    : new BadFileError(
        `it starts like Parquet, but cannot be read (${messageOf(error).slice(0, 100)}). Write it again, or save it as CSV.`,
      );

const isTimestamp = ({ type, converted_type, logical_type }: SchemaElement) =>
  type === 'INT96' || (logical_type?.type ?? converted_type ?? '').startsWith('TIMESTAMP');

/** Integers are left to be inferred, since the longest are more than a double holds. */
function typeOf(element: SchemaElement): ColumnType | undefined {
  const kind = element.logical_type?.type ?? element.converted_type ?? element.type ?? '';
  if (isTimestamp(element)) return 'time';
  if (/^(FLOAT|DOUBLE|DECIMAL)/.test(kind)) return 'number';
  return /^U?INT(EGER|_?\d)/.test(kind) ? undefined : 'text';
}

function textReader(element: SchemaElement): (value: unknown) => string {
  const logical = element.logical_type;
  const isUtc = logical?.type === 'TIMESTAMP' ? logical.isAdjustedToUTC : element.type !== 'INT96';
  return (value) => {
    if (value instanceof Date)
      return isTimestamp(element)
        ? instantText(value.getTime(), isUtc)
        : isoDateAt(value.getTime());
    if (value === null || value === undefined) return '';
    if (logical?.type === 'DATE') return isoDateAt(Number(value) * DAY_MS);
    return logical?.type === 'TIME'
      ? clockText(Number(value) / UNITS_PER_MS[logical.unit])
      : valueText(value);
  };
}

function unitsIn({
  key_value_metadata: entries = [],
}: FileMetaData): Map<string, string | undefined> {
  const stored = (name: string) => entries.find(({ key }) => key === name)?.value;
  requireFormatVersion(stored('nearblue_format_version'));
  const schema = stored(ARROW_SCHEMA);
  if (!schema) return new Map();
  prepareArrow();
  const { fields } = tableFromIPC(Buffer.from(schema, 'base64')).schema;
  return new Map(fields.map(({ name, metadata }) => [name, metadata.get('units')]));
}

async function open(path: string): Promise<RawTable> {
  const file = await asyncBufferFromFile(path);
  const metadata = await parquetMetadataAsync(file);
  const elements = parquetSchema(metadata).children.map(({ element }) => element);
  for (const { columns, num_rows, total_byte_size } of metadata.row_groups) {
    // The library reads ahead, and would leave a failure at a damaged offset with nobody to catch it.
    const isInFile = (bytes?: bigint) =>
      typeof bytes === 'bigint' && bytes >= 0 && bytes <= file.byteLength;
    const isSound = ({ meta_data: chunk }: ColumnChunk) =>
      [
        chunk?.data_page_offset,
        chunk?.dictionary_page_offset ?? 0n,
        chunk?.total_compressed_size,
      ].every(isInFile);
    if (!columns.every(isSound)) throw new Error('its index is damaged');
    if (Number(num_rows) * elements.length > MAX_ROW_GROUP_CELLS)
      throw overLimit(MAX_ROW_GROUP_CELLS, 'cells in a row group');
    if (total_byte_size > MAX_ROW_GROUP_BYTES)
      throw overLimit(MAX_ROW_GROUP_BYTES, 'bytes in a row group');
  }
  const [units, readers] = [unitsIn(metadata), elements.map(textReader)];
  const step = Math.ceil(CELLS_PER_BATCH / Math.max(64, elements.length));
  return {
    format: 'parquet',
    names: elements.map(({ name }) => name),
    units: elements.map(({ name }) => units.get(name)),
    types: elements.map(typeOf),
    header: new Map(),
    notes: [],
    async *rows() {
      try {
        const scan = await parquetScan({ file, metadata, compressors });
        for (const { rowStart, rowEnd } of scan.ranges) {
          const columns: ArrayLike<unknown>[] = [];
          for (const { name } of elements)
            columns.push(await scan.readColumn({ column: name, rowStart, rowEnd }));
          const length = rowEnd - rowStart;
          if (columns.some((column) => column.length !== length))
            throw new Error('it states more rows than it holds');
          for (let from = 0; from < length; from += step)
            yield Array.from({ length: Math.min(step, length - from) }, (_, i) => ({
              line: rowStart + from + i + 1,
              cells: columns.map((values, at) => readers[at](values[from + i])),
            }));
        }
      } catch (error) {
        throw unreadable(error);
      }
    },
  };
}

export const openParquet = (path: string) =>
  open(path).catch((error: unknown) => {
    throw unreadable(error);
  });

function elementOf({ name, type, cells }: Column) {
  const stored = {
    text: { type: 'BYTE_ARRAY', converted_type: 'UTF8' },
    number: { type: cells instanceof Float32Array ? 'FLOAT' : 'DOUBLE' },
    integer: { type: 'INT64' },
    time: { type: 'INT64', converted_type: 'TIMESTAMP_MILLIS' },
  } as const;
  return { name, repetition_type: 'OPTIONAL' as const, ...stored[type] };
}

function valuesOf({ type, cells }: Column): (string | number | bigint | null)[] {
  if (type === 'text') return cells.map((cell) => cell || null);
  return Array.from(cells, (value) =>
    Number.isNaN(value) ? null : type === 'number' ? value : BigInt(Math.round(value)),
  );
}

function writerFor(path: string, frame: Frame, notes?: readonly string[]): ParquetWriter {
  const { schema } = toRecordBatch(frame, notes);
  const embedded = Buffer.from(tableToIPC(new Table(schema), 'stream')).toString('base64');
  return new ParquetWriter({
    writer: fileWriter(path),
    schema: [{ name: 'schema', num_children: frame.length }, ...frame.map(elementOf)],
    kvMetadata: [...schema.metadata, [ARROW_SCHEMA, embedded]].map(([key, value]) => ({
      key,
      value,
    })),
  });
}

export async function writeParquet(
  path: string,
  frames: AsyncIterable<Frame>,
  notes?: readonly string[],
): Promise<void> {
  let writer: ParquetWriter | undefined;
  let waiting: Frame[] = [];
  const flush = async () => {
    const columnData = stack(waiting).map((column) => ({
      name: column.name,
      data: valuesOf(column),
    }));
    waiting = [];
    await writer?.write({ columnData, rowGroupSize: CELLS_PER_ROW_GROUP });
  };
  for await (const frame of frames) {
    writer ??= writerFor(path, frame, notes);
    waiting.push(frame);
    if (waiting.length * lengthOfFrame(frame) * frame.length >= CELLS_PER_ROW_GROUP) await flush();
  }
  await flush();
  await (writer ?? writerFor(path, [], notes)).finish();
}
