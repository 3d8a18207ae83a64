// Stored sums: the words "NBSM", format version, cells and variables, and then columns. In version
// 2 two more words follow: the cells with several pixels, and whether the three counts are one.
// Its columns are cells, each variable's means, each variable's deviations in just those cells, and
// then nobs, nscenes and weights, or one byte a cell for all three. They are mostly noise, which
// compression would hardly shrink.
import { gather, scatter } from '@nearblue/product';
import type { PackedSums } from './sums';
import { readVersion1 } from './sums-file-v1';

const MAGIC = 0x4d53424e;
const SUMS_FORMAT_VERSION = 2;
const HEADER_WORDS = 6;

interface Shape {
  count: number;
  variables: number;
  several: number;
  oneCount: number;
}

const bytesFor = ({ count, variables, several, oneCount }: Shape) =>
  4 * (HEADER_WORDS + count + variables * (count + several)) + (oneCount ? 1 : 12) * count;

function columnsIn(buffer: ArrayBufferLike, start: number, shape: Shape) {
  const { count, variables, several, oneCount } = shape;
  let end = start + 4 * HEADER_WORDS;
  const next = (length: number) => (end += 4 * length) - 4 * length;
  const counts = () => new Uint32Array(buffer, next(count), count);
  const floats = (length: number) => new Float32Array(buffer, next(length), length);
  return {
    cells: counts(),
    means: Array.from({ length: variables }, () => floats(count)),
    deviations: Array.from({ length: variables }, () => floats(several)),
    tallies: oneCount
      ? new Uint8Array(buffer, end, count)
      : { nobs: counts(), nscenes: counts(), weights: floats(count) },
  };
}

/** The places of the cells with several pixels. One pixel alone has no deviation. */
function withSeveral(nobs: Uint32Array): Uint32Array {
  const places = new Uint32Array(nobs.length);
  let count = 0;
  for (let i = 0; i < nobs.length; i++) {
    places[count] = i;
    count += Number(nobs[i] > 1);
  }
  return places.subarray(0, count);
}

function hasOneCount({ nobs, nscenes, weights }: PackedSums): boolean {
  for (let i = 0; i < nobs.length; i++)
    if (nobs[i] > 255 || nscenes[i] !== nobs[i] || weights[i] !== nobs[i]) return false;
  return true;
}

export function encodeSums(packed: PackedSums): Uint8Array {
  const places = withSeveral(packed.nobs);
  const [count, variables, several] = [packed.cells.length, packed.means.length, places.length];
  const oneCount = Number(hasOneCount(packed));
  const shape = { count, variables, several, oneCount };
  const bytes = Buffer.allocUnsafeSlow(bytesFor(shape));
  const header = [MAGIC, SUMS_FORMAT_VERSION, count, variables, several, oneCount];
  new Uint32Array(bytes.buffer, 0, HEADER_WORDS).set(header);
  const { cells, means, deviations, tallies } = columnsIn(bytes.buffer, 0, shape);
  cells.set(packed.cells);
  means.forEach((column, v) => column.set(packed.means[v]));
  deviations.forEach((column, v) => gather(packed.deviations[v], places, column));
  if (tallies instanceof Uint8Array) tallies.set(packed.nobs);
  else for (const name of ['nobs', 'nscenes', 'weights'] as const) tallies[name].set(packed[name]);
  return bytes;
}

function threeCounts(tally: Uint8Array) {
  const nobs = new Uint32Array(tally);
  return { nobs, nscenes: nobs, weights: new Float32Array(tally) };
}

/** Nothing, if the bytes are something else or are cut short. */
export async function decodeSums(stored: Uint8Array): Promise<PackedSums | undefined> {
  if (stored.length < 4 * HEADER_WORDS) return undefined;
  const { buffer, byteOffset } = stored.byteOffset % 4 === 0 ? stored : new Uint8Array(stored);
  const header = new Uint32Array(buffer, byteOffset, HEADER_WORDS);
  const [magic, version, count, variables, several, oneCount] = header;
  const shape = { count, variables, several, oneCount };
  if (magic !== MAGIC) return undefined;
  if (version === 1) return readVersion1(stored, count, variables);
  if (version !== SUMS_FORMAT_VERSION || stored.length !== bytesFor(shape)) return undefined;
  const { cells, means, deviations, tallies } = columnsIn(buffer, byteOffset, shape);
  const counts = tallies instanceof Uint8Array ? threeCounts(tallies) : tallies;
  const places = withSeveral(counts.nobs);
  if (places.length !== several) return undefined;
  const spread = deviations.map((column) => scatter(column, places, new Float32Array(count)));
  return { cells, ...counts, means, deviations: spread };
}
