// The values of one scientific dataset: plain, deflated or in chunks.
import { damaged, forEachSharedRun, product, wholeOf, type Region } from '../netcdf';
import { checkLength, TAGS, type Cursor, type Elements } from './elements';
import { openTable, swapped, type NumberType } from './tables';

export interface Dataset {
  name: string;
  shape: readonly number[];
  type: NumberType;
  /** Of its data, if any was written. */
  ref?: number;
  fill?: number;
}

/** A box of values, and the element that holds it. */
interface Piece {
  box: Region;
  tag: number;
  ref: number;
}

/** What the library gives where nothing was written, by the size of an integer. */
const INTEGER_FILLS: Record<number, number> = { 1: -127, 2: -32767, 4: -2147483647 };
const FLOAT_FILL = 9.969209968386869e36;

function fillOf({ type: Values, fill }: Dataset): Buffer {
  const buffer = new ArrayBuffer(Values.BYTES_PER_ELEMENT);
  const isFloat = Values === Float32Array || Values === Float64Array;
  new Values(buffer)[0] = fill ?? (isFloat ? FLOAT_FILL : INTEGER_FILLS[buffer.byteLength]);
  return swapped(Buffer.from(buffer), buffer.byteLength);
}

function chunksOf(elements: Elements, header: Cursor, { name, shape, type }: Dataset) {
  // Its length, version and flags; the sizes of the whole, a chunk and a value; and the table's tag.
  header.take(23);
  const [tableRef, , rank] = [2, 4, 4].map(header.uint);
  const wrong = damaged(`the chunks of ${name} do not fit it`);
  if (rank !== shape.length) throw wrong;
  const count = shape.map(() => header.list(3, 4)[2]);
  const fill = header.take(header.uint(4));
  const table = openTable(elements, tableRef);
  if (table.rows === 0) return { fill, pieces: [] };
  const [origins, tags, refs] = [0, 1, 2].map(table.column);
  if (origins.length !== rank * table.rows || fill.length !== type.BYTES_PER_ELEMENT) throw wrong;
  const pieces = Array.from(refs, (ref, row): Piece => {
    const start = count.map((length, d) => length * origins[row * rank + d]);
    if (start.some((from, d) => from < 0 || from >= shape[d])) throw wrong;
    return { box: { start, count }, tag: tags[row], ref };
  });
  if (new Set(pieces.map(({ box }) => box.start.join())).size < pieces.length) throw wrong;
  return { fill, pieces };
}

const meets = (one: Region, other: Region) =>
  one.start.every(
    (from, d) => from < other.start[d] + other.count[d] && other.start[d] < from + one.count[d],
  );

export function readDataset(elements: Elements, dataset: Dataset, region: Region) {
  const { name, shape, type: Values, ref } = dataset;
  const size = Values.BYTES_PER_ELEMENT;
  checkLength(product(shape) * size);
  const chunking = ref === undefined ? undefined : elements.chunking(ref);
  const { fill, pieces } = chunking
    ? chunksOf(elements, chunking, dataset)
    : {
        fill: fillOf(dataset),
        pieces: ref === undefined ? [] : [{ box: wholeOf(shape), tag: TAGS.data, ref }],
      };
  const buffer = new ArrayBuffer(product(region.count) * size);
  const out = Buffer.from(buffer).fill(fill);
  for (const { box, ...piece } of pieces.filter(({ box }) => meets(box, region))) {
    const bytes = elements.read(piece.tag, piece.ref);
    if (!bytes && !chunking) continue;
    if (bytes?.length !== product(box.count) * size)
      throw damaged(`the data of ${name} has the wrong length`);
    forEachSharedRun(box, region, (from, to, length) =>
      bytes.copy(out, to * size, from * size, (from + length) * size),
    );
  }
  swapped(out, size);
  return new Values(buffer);
}
