// Picks 16-bit values straight from the bytes that a chunk inflates to. Nine cells in ten are
// empty, so they are passed over sixteen at a time, and never unshuffled. `plane` is how far a
// shuffled chunk's high bytes lie after its low ones, and 0 in a plain chunk.

/** A bit for each of sixteen cells, which is set where the cell is not fill. */
function filledBits(chunk: usize, plane: usize, cell: usize, fill: i32): i32 {
  if (plane > 0) {
    const low = i8x16.eq(v128.load(chunk + cell), i8x16.splat(i8(fill)));
    const high = i8x16.eq(v128.load(chunk + plane + cell), i8x16.splat(i8(fill >> 8)));
    return i8x16.bitmask(v128.and(low, high)) ^ 0xffff;
  }
  const first = i16x8.eq(v128.load(chunk + 2 * cell), i16x8.splat(i16(fill)));
  const second = i16x8.eq(v128.load(chunk + 2 * cell + 16), i16x8.splat(i16(fill)));
  return (i16x8.bitmask(first) | (i16x8.bitmask(second) << 8)) ^ 0xffff;
}

/**
 * Lists the cells of a window that are not fill, by index in the chunk and by slot in the tile,
 * and counts them. It may look at up to 32 bytes past the chunk's end.
 */
export function findFilled(
  chunk: usize,
  plane: usize,
  fill: i32,
  height: i32,
  width: i32,
  firstIndex: i32,
  chunkWidth: i32,
  firstSlot: i32,
  tileWidth: i32,
  indices: usize,
  slots: usize,
): i32 {
  let count = 0;
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column += 16) {
      const index = firstIndex + row * chunkWidth + column;
      const slot = firstSlot + row * tileWidth + column;
      let bits = filledBits(chunk, plane, index, fill) & ((1 << min(16, width - column)) - 1);
      for (; bits !== 0; bits &= bits - 1) {
        store<i32>(indices + 4 * count, index + ctz(bits));
        store<i32>(slots + 4 * count++, slot + ctz(bits));
      }
    }
  }
  return count;
}

/** Copies the values at some indices. Where one is fill or out of range, its slot becomes -1. */
export function pickValues(
  chunk: usize,
  plane: usize,
  fill: i32,
  least: i32,
  greatest: i32,
  count: i32,
  indices: usize,
  slots: usize,
  values: usize,
): void {
  const shift = plane > 0 ? 0 : 1;
  const high = chunk + (plane > 0 ? plane : 1);
  for (let i = 0; i < count; i++) {
    const at = load<i32>(indices + 4 * i) << shift;
    const value = (i32(load<i8>(high + at)) << 8) | i32(load<u8>(chunk + at));
    store<i16>(values + 2 * i, value);
    if (value === fill || value < least || value > greatest) store<i32>(slots + 4 * i, -1);
  }
}
