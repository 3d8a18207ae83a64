// HDF4's number types, and its tables (Vdata), which also hold attributes and lists of chunks.
import { damaged, type Attribute, type NumericArray } from '../netcdf';
import { TAGS, type Elements } from './elements';

export interface NumberType {
  new (buffer: ArrayBuffer): NumericArray;
  BYTES_PER_ELEMENT: number;
}

const CHARACTER = 4;
const TYPES: Partial<Record<number, NumberType>> = {
  3: Uint8Array,
  [CHARACTER]: Uint8Array,
  5: Float32Array,
  6: Float64Array,
  20: Int8Array,
  21: Uint8Array,
  22: Int16Array,
  23: Uint16Array,
  24: Int32Array,
  25: Uint32Array,
};

export function numberType(code: number): NumberType {
  const type = TYPES[code];
  if (!type) throw damaged(`it has numbers of the unknown type ${code}`);
  return type;
}

/** Swaps between the file's byte order and the machine's, in place. */
export function swapped(bytes: Buffer, size: number): Buffer {
  if (size === 1) return bytes;
  return size === 2 ? bytes.swap16() : size === 4 ? bytes.swap32() : bytes.swap64();
}

export function openTable(elements: Elements, ref: number) {
  const header = elements.open(TAGS.tableHeader, ref);
  const [interlace, rows, rowBytes, count] = [2, 4, 2, 2].map(header.uint);
  const [types, , offsets, orders] = [0, 1, 2, 3].map(() => header.list(count, 2));
  const fields = types.map(() => header.name());
  const [name, kind] = [header.name(), header.name()];

  /** A field's values, row after row. */
  function column(field: number): NumericArray {
    const Values = numberType(types[field]);
    const width = orders[field] * Values.BYTES_PER_ELEMENT;
    const stored = elements.read(TAGS.table, ref) ?? Buffer.alloc(0);
    const fits = width > 0 && offsets[field] + width <= rowBytes;
    if (!fits || rows * rowBytes > stored.length || (interlace !== 0 && count > 1))
      throw damaged(`its table ${name} is not as its header says`);
    const buffer = new ArrayBuffer(rows * width);
    const bytes = Buffer.from(buffer);
    for (let row = 0, at = offsets[field]; row < rows; row++, at += rowBytes)
      stored.copy(bytes, row * width, at, at + width);
    swapped(bytes, Values.BYTES_PER_ELEMENT);
    return new Values(buffer);
  }

  const asAttribute = (): Attribute =>
    types[0] === CHARACTER
      ? Buffer.from(column(0).buffer).toString('latin1').replaceAll('\0', '')
      : Array.from(column(0));
  return { name, kind, rows, fields, column, asAttribute };
}

export type Table = ReturnType<typeof openTable>;
