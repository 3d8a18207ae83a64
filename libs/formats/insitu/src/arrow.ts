// Frames to Arrow's record batches, and back.
import {
  DataType,
  Field,
  Float32,
  Float64,
  Int64,
  makeData,
  RecordBatch,
  Schema,
  Struct,
  Table,
  tableFromIPC,
  tableToIPC,
  TimestampMillisecond,
  Utf8,
  type Data,
  type Vector,
} from 'apache-arrow';
import { lengthOfFrame, type Column, type ColumnType, type Frame } from './frame';

/** The version of the standard columns' names and meanings. Every Arrow file carries it. */
export const TABLE_FORMAT_VERSION = 1;

function validity(length: number, isValid: (row: number) => boolean): Uint8Array {
  const bits = new Uint8Array(Math.ceil(length / 8));
  for (let row = 0; row < length; row++) if (isValid(row)) bits[row >> 3] |= 1 << (row & 7);
  return bits;
}

function dataOf({ type, cells }: Column): Data {
  const { length } = cells;
  if (type === 'text') {
    const valueOffsets = new Int32Array(length + 1);
    cells.forEach(
      (cell, row) => (valueOffsets[row + 1] = valueOffsets[row] + Buffer.byteLength(cell)),
    );
    const data = Buffer.alloc(valueOffsets[length]);
    cells.forEach((cell, row) => data.write(cell, valueOffsets[row]));
    return makeData({
      type: new Utf8(),
      length,
      valueOffsets,
      data,
      nullBitmap: validity(length, (row) => cells[row] !== ''),
    });
  }
  const shared = { length, nullBitmap: validity(length, (row) => !Number.isNaN(cells[row])) };
  if (type === 'number')
    return cells instanceof Float32Array
      ? makeData({ ...shared, type: new Float32(), data: cells })
      : makeData({ ...shared, type: new Float64(), data: new Float64Array(cells) });
  const data = new BigInt64Array(length);
  for (let row = 0; row < length; row++) data[row] = BigInt(Math.round(cells[row]) || 0);
  return type === 'time'
    ? makeData({ ...shared, type: new TimestampMillisecond('UTC'), data })
    : makeData({ ...shared, type: new Int64(), data });
}

export function toRecordBatch(frame: Frame, notes: readonly string[] = []): RecordBatch {
  const children = frame.map(dataOf);
  const fields = frame.map(
    ({ name, units }, at) =>
      new Field(name, children[at].type, true, new Map(units ? [['units', units]] : [])),
  );
  const metadata = new Map([
    ['nearblue_format_version', String(TABLE_FORMAT_VERSION)],
    ['nearblue_notes', notes.join('\n')],
  ]);
  return new RecordBatch(
    new Schema(fields, metadata),
    makeData({ type: new Struct(fields), length: lengthOfFrame(frame), children }),
  );
}

export function columnTypeOf(type: DataType): ColumnType {
  if (DataType.isTimestamp(type)) return 'time';
  if (DataType.isInt(type)) return 'integer';
  return DataType.isFloat(type) || DataType.isDecimal(type) ? 'number' : 'text';
}

export const encodeFrame = (frame: Frame) => tableToIPC(new Table(toRecordBatch(frame)), 'file');

/** A frame that `encodeFrame` wrote. */
export function decodeFrame(bytes: Uint8Array): Frame {
  const table = tableFromIPC(bytes);
  return (table.schema.fields as Field<DataType>[]).map(
    ({ name, type: stored, metadata }, at): Column => {
      const [type, units] = [columnTypeOf(stored), metadata.get('units')];
      const values = table.getChildAt(at) as Vector<DataType>;
      return type === 'text'
        ? { name, type, units, cells: Array.from(values, (value: string | null) => value ?? '') }
        : {
            name,
            type,
            units,
            cells: Float64Array.from(values, (value: number | bigint | null) =>
              Number(value ?? NaN),
            ),
          };
    },
  );
}
