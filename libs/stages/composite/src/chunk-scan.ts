// Picks a mapped file's 16-bit values straight from the bytes that a chunk inflates to. Nine cells
// in ten are empty, so they are passed over four at a time, and never unshuffled.
import type { Window } from '@nearblue/grid';
import type { Field } from '@nearblue/netcdf';

/** A chunk's bytes. Shuffled, all the low bytes come before all the high ones. */
export interface Shorts {
  bytes: Uint8Array;
  shuffled: boolean;
  /** Cells in each of its rows. */
  width: number;
}

/** Cells by their index in a chunk, each with its slot in a tile. */
export interface Found {
  indices: Int32Array;
  slots: Int32Array;
}

/** Value `i` has its low byte at `i << shift`, and its high byte `gap` further on. */
const layoutOf = ({ bytes, shuffled }: Shorts) =>
  shuffled ? { shift: 0, gap: bytes.length >> 1 } : { shift: 1, gap: 1 };

/**
 * Lists the cells of a window of a chunk that are not fill, and counts them. The window's corner
 * has the slot `firstSlot`. The chunk must hold a multiple of four cells.
 */
export function findFilled(
  chunk: Shorts,
  fill: number,
  { top, left, height, width }: Window,
  { firstSlot, tileWidth }: { firstSlot: number; tileWidth: number },
  { indices, slots }: Found,
): number {
  const { bytes, shuffled } = chunk;
  const { shift, gap } = layoutOf(chunk);
  const [low, high] = [fill & 255, (fill >> 8) & 255];
  // Four cells make two words: their low bytes and their high ones, or else two cells each.
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2);
  const apart = shuffled ? gap >> 2 : 1;
  const first = shuffled ? Math.imul(low, 0x01010101) : Math.imul(fill & 0xffff, 0x10001);
  const second = shuffled ? Math.imul(high, 0x01010101) : first;
  let count = 0;
  for (let row = 0; row < height; row++) {
    const start = (top + row) * chunk.width + left;
    const end = start + width;
    const toSlot = firstSlot + row * tileWidth - start;
    for (let four = start & ~3; four < end; four += 4) {
      const word = (four << shift) >> 2;
      if (words[word] === first && words[word + apart] === second) continue;
      for (let i = Math.max(four, start), stop = Math.min(four + 4, end); i < stop; i++) {
        if (bytes[i << shift] === low && bytes[(i << shift) + gap] === high) continue;
        indices[count] = i;
        slots[count++] = i + toSlot;
      }
    }
  }
  return count;
}

/** The values at some indices. Where one is fill or out of range, its slot becomes -1. */
export function pickValues(
  chunk: Shorts,
  { fill, least, greatest }: Pick<Field, 'fill' | 'least' | 'greatest'>,
  { indices, slots }: Found,
): Int16Array {
  const { bytes } = chunk;
  const { shift, gap } = layoutOf(chunk);
  const values = new Int16Array(slots.length);
  for (let i = 0; i < values.length; i++) {
    const at = indices[i] << shift;
    const value = ((bytes[at + gap] << 24) >> 16) | bytes[at];
    values[i] = value;
    if (value === fill || value < least || value > greatest) slots[i] = -1;
  }
  return values;
}
