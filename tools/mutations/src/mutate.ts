// Damage to an HDF5 file, as a failing disk leaves it, aimed at the file's structures.
import { drawIndex, type Random } from '@nearblue/science/synthesis';

/** Structures begin with a signature. The others are a zlib stream and a version 1 object header. */
const STARTS =
  // eslint-disable-next-line no-control-regex
  /\x89HDF|TREE[\0\x01]|OHDR|OCHK|SNOD|HEAP|GCOL|FRHP|FH[DI]B|FA(HD|DB)|EA(HD|[ISD]B)|BT(HD|IN|LF)|\x78[\x01\x5e\x9c\xda]|\x01\0[\x01-\x20]\0\x01\0\0\0/g;
const SECTOR_BYTES = 512;
const COUNTS = [0n, 1n, 2n, 65n, 2n ** 15n, 2n ** 24n, 2n ** 31n - 1n, 2n ** 32n, 2n ** 53n, -1n];

interface Structure {
  start: number;
  length: number;
}

/** By their kinds. Each runs up to the next, less the zeros at its end. */
export function structuresOf(bytes: Buffer): Map<string, Structure[]> {
  const matches = [...bytes.toString('latin1').matchAll(STARTS)];
  const kinds = new Map<string, Structure[]>();
  matches.forEach(({ 0: text, index: start }, i) => {
    let end = matches.at(i + 1)?.index ?? bytes.length;
    while (bytes[end - 1] === 0) end--;
    const unsigned = text.startsWith('x') ? 'chunk' : 'header';
    const kind = text === 'TREE\x01' ? 'chunk TREE' : (/[A-Z]+/.exec(text)?.[0] ?? unsigned);
    kinds.set(kind, [...(kinds.get(kind) ?? []), { start, length: end - start }]);
  });
  return kinds;
}

/** A copy of a file with one fault, and what that is. */
export function mutate(original: Buffer, kinds: Map<string, Structure[]>, random: Random) {
  const draw = <T>(items: readonly T[]) => items[drawIndex(items.length, random)];
  // Half go to the one kind that our own code follows and no checksum guards.
  const kind =
    kinds.has('chunk TREE') && draw([true, false]) ? 'chunk TREE' : draw([...kinds.keys()]);
  const kin = kinds.get(kind) ?? [];
  const { start, length } = draw(kin);
  const at = start + drawIndex(Math.min(length, draw([8, 128, Infinity, Infinity])), random);
  const aligned = (width: number) => at - ((at - start) % width);
  let bytes = Buffer.from(original);
  const write = (value: bigint, width: number) =>
    Buffer.from(BigInt64Array.of(value).buffer).copy(bytes, aligned(width), 0, width);
  const sector = at - (at % SECTOR_BYTES);
  const faults = {
    bit: () => (bytes[at] ^= 1 << drawIndex(8, random)),
    sector: () => bytes.subarray(sector, sector + SECTOR_BYTES).fill(0),
    count: () => write(draw(COUNTS), draw([1, 2, 4, 8])),
    /** An address of one structure becomes that of another of its kind, which makes cycles. */
    link() {
      const from = original.indexOf(Buffer.from(BigInt64Array.of(BigInt(start)).buffer));
      if (from >= 0) bytes.writeBigUInt64LE(BigInt(draw(kin).start), from);
      else write(BigInt(start), 8);
    },
    cut: () => (bytes = bytes.subarray(0, at)),
  };
  const fault = draw([
    'bit',
    'bit',
    'bit',
    'bit',
    'count',
    'count',
    'count',
    'sector',
    'link',
    'cut',
  ] as const);
  faults[fault]();
  return { bytes, what: `${fault} at ${at - start} in the ${kind} at ${start}` };
}
