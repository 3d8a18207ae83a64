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
 * Lists the runs of a window's cells that are not fill, each as its first slot in the tile and its
 * length, with its first index in the chunk in `indices`. It gives their number, and may look at up
 * to 32 bytes past the chunk's end.
 */
export function findRuns(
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
  runs: usize,
): i32 {
  let count = 0;
  for (let row = 0; row < height; row++) {
    const rowIndex = firstIndex + row * chunkWidth;
    let start = -1;
    // A last step past the row's end closes any open run.
    for (let column = 0; column <= width; column += 16) {
      const within = (1 << min(16, width - column)) - 1;
      const bits = filledBits(chunk, plane, rowIndex + column, fill) & within;
      let edges = (bits ^ ((bits << 1) | i32(start >= 0))) & 0xffff;
      for (; edges !== 0; edges &= edges - 1) {
        const edge = column + ctz(edges);
        if (start >= 0) {
          store<i32>(indices + 4 * count, rowIndex + start);
          store<i32>(runs + 8 * count, firstSlot + row * tileWidth + start);
          store<i32>(runs + 8 * count++ + 4, edge - start);
        }
        start = start < 0 ? edge : -1;
      }
    }
  }
  return count;
}

/** Copies the values of some runs, sixteen at a time, so it may write 32 bytes too many. It gives their number. */
export function pickRuns(
  chunk: usize,
  plane: usize,
  count: i32,
  indices: usize,
  runs: usize,
  values: usize,
): i32 {
  let picked = 0;
  for (let run = 0; run < count; run++) {
    const index = load<i32>(indices + 4 * run);
    const length = load<i32>(runs + 8 * run + 4);
    for (let i = 0; i < length; i += 16) {
      const from = chunk + (plane > 0 ? index + i : 2 * (index + i));
      const to = values + 2 * (picked + i);
      const one = v128.load(from);
      const other = v128.load(from + (plane > 0 ? plane : 16));
      const first = i8x16.shuffle(
        one,
        other,
        0,
        16,
        1,
        17,
        2,
        18,
        3,
        19,
        4,
        20,
        5,
        21,
        6,
        22,
        7,
        23,
      );
      const second = i8x16.shuffle(
        one,
        other,
        8,
        24,
        9,
        25,
        10,
        26,
        11,
        27,
        12,
        28,
        13,
        29,
        14,
        30,
        15,
        31,
      );
      v128.store(to, plane > 0 ? first : one);
      v128.store(to + 16, plane > 0 ? second : other);
    }
    picked += length;
  }
  return picked;
}

/** Whether any of some values is fill, or out of range. */
export function anyUnusable(values: usize, count: i32, fill: i16, least: i16, greatest: i16): bool {
  for (let i = 0; i < count; i += 8) {
    const eight = v128.load(values + 2 * i);
    const outside = v128.or(
      i16x8.lt_s(eight, i16x8.splat(least)),
      i16x8.gt_s(eight, i16x8.splat(greatest)),
    );
    const bits = i16x8.bitmask(v128.or(outside, i16x8.eq(eight, i16x8.splat(fill))));
    if ((bits & ((1 << min(8, count - i)) - 1)) !== 0) return true;
  }
  return false;
}
