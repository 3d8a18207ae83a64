// Adds runs of samples, which each weigh 1, to the sums of a tile. A run is a first slot and a length.

/** How many of some runs, from the first on, start before a slot. */
export function runsBefore(runs: usize, count: i32, slot: i32): i32 {
  let run = 0;
  while (run < count && load<i32>(runs + 8 * run) < slot) run++;
  return run;
}

/** It gives the number of samples. */
export function countRuns(
  runs: usize,
  count: i32,
  nobs: usize,
  nscenes: usize,
  weights: usize,
): i32 {
  let samples = 0;
  for (let run = 0; run < count; run++) {
    const first = load<i32>(runs + 8 * run);
    const length = load<i32>(runs + 8 * run + 4);
    for (let slot = first; slot < first + length; slot++) {
      store<i32>(nobs + 4 * slot, load<i32>(nobs + 4 * slot) + 1);
      store<i32>(nscenes + 4 * slot, load<i32>(nscenes + 4 * slot) + 1);
      store<f64>(weights + 8 * slot, load<f64>(weights + 8 * slot) + 1);
    }
    samples += length;
  }
  return samples;
}

function addTwo(at: usize, two: v128): void {
  v128.store(at, f64x2.add(v128.load(at), two));
}

/** Unpacks one band's 16-bit values and adds them, two at a time. After an odd run it adds a zero. */
export function addRuns(
  runs: usize,
  count: i32,
  values: usize,
  scale: f64,
  offset: f64,
  sums: usize,
  squares: usize,
): void {
  const scales = f64x2.splat(scale);
  const offsets = f64x2.splat(offset);
  for (let run = 0; run < count; run++) {
    const at = 8 * load<i32>(runs + 8 * run);
    const length = load<i32>(runs + 8 * run + 4);
    for (let i = 0; i < length; i += 2) {
      const stored = f64x2.convert_low_i32x4_s(v128.load16x4_s(values + 2 * i));
      const wanted = i32x4.gt_s(i32x4.splat(length - i), i32x4(0, 0, 1, 1));
      const two = v128.and(f64x2.add(f64x2.mul(stored, scales), offsets), wanted);
      addTwo(sums + at + 8 * i, two);
      addTwo(squares + at + 8 * i, f64x2.mul(two, two));
    }
    values += 2 * length;
  }
}
