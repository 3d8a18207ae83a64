// Rounds float32 values in place, four at a time, so the array needs room for three more.

/** To the nearest multiple of `step`, a power of two. A half goes up. */
export function roundToStep(values: usize, count: i32, step: f32): void {
  const steps = f32x4.splat(1 / step);
  for (let at = values; at < values + 4 * count; at += 16) {
    const scaled = f32x4.mul(v128.load(at), steps);
    const below = f32x4.floor(scaled);
    const up = v128.and(f32x4.ge(f32x4.sub(scaled, below), f32x4.splat(0.5)), f32x4.splat(1));
    v128.store(at, f32x4.mul(f32x4.add(below, up), f32x4.splat(step)));
  }
}

/** To the nearest value whose last `dropped` bits are zero. NaN stays. */
export function dropBits(values: usize, count: i32, dropped: i32): void {
  const half = i32x4.splat(1 << (dropped - 1));
  const kept = i32x4.splat(-1 << dropped);
  for (let at = values; at < values + 4 * count; at += 16) {
    const four = v128.load(at);
    const rounded = v128.and(i32x4.add(four, half), kept);
    v128.store(at, v128.bitselect(rounded, four, f32x4.eq(four, four)));
  }
}
