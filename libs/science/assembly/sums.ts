// Adds runs of samples, which each weigh 1, to the sums of a tile. A run is a first slot and a length.

/** How many of some runs, from the first on, start before a slot. */
export function runsBefore(runs: usize, count: i32, slot: i32): i32 {
  let run = 0;
  while (run < count && load<i32>(runs + 8 * run) < slot) run++;
  return run;
}

function addTwo(at: usize, two: v128): void {
  v128.store(at, f64x2.add(v128.load(at), two));
}

function addFour(at: usize, four: v128): void {
  v128.store(at, i32x4.add(v128.load(at), four));
}

/** A band is the addresses of its values, sums and squares, a spare word, and its scale and offset in float64. */
const BAND_BYTES = 32;

/**
 * Unpacks the 16-bit values of all bands, from the `first` sample on, and gives the next one's number.
 * It adds four cells at a time, with zeros past a run's end. The bands are the inner loop because a
 * run's end cannot be predicted, and so is met only once.
 */
export function addRuns(
  runs: usize,
  count: i32,
  first: i32,
  bands: usize,
  variables: i32,
  nobs: usize,
  nscenes: usize,
  weights: usize,
): i32 {
  for (let run = 0; run < count; run++) {
    const start = load<i32>(runs + 8 * run);
    const length = load<i32>(runs + 8 * run + 4);
    for (let i = 0; i < length; i += 4) {
      const slot = start + i;
      const wanted = i32x4.gt_s(i32x4.splat(length - i), i32x4(0, 1, 2, 3));
      const low = i64x2.extend_low_i32x4_s(wanted);
      const high = i64x2.extend_high_i32x4_s(wanted);
      addFour(nobs + 4 * slot, i32x4.neg(wanted));
      addFour(nscenes + 4 * slot, i32x4.neg(wanted));
      addTwo(weights + 8 * slot, v128.and(low, f64x2.splat(1)));
      addTwo(weights + 8 * slot + 16, v128.and(high, f64x2.splat(1)));
      for (let band = bands; band < bands + BAND_BYTES * variables; band += BAND_BYTES) {
        const stored = v128.load16x4_s(load<u32>(band) + 2 * (first + i));
        const sums = load<u32>(band, 4) + 8 * slot;
        const squares = load<u32>(band, 8) + 8 * slot;
        const scale = v128.load64_splat(band, 16);
        const offset = v128.load64_splat(band, 24);
        const former = f64x2.convert_low_i32x4_s(stored);
        const latter = f64x2.convert_low_i32x4_s(i32x4.shuffle(stored, stored, 2, 3, 2, 3));
        const one = v128.and(f64x2.add(f64x2.mul(former, scale), offset), low);
        const other = v128.and(f64x2.add(f64x2.mul(latter, scale), offset), high);
        addTwo(sums, one);
        addTwo(sums + 16, other);
        addTwo(squares, f64x2.mul(one, one));
        addTwo(squares + 16, f64x2.mul(other, other));
      }
    }
    first += length;
  }
  return first;
}
