// Flags are stored as bytes, and a formula takes them as float32. Both work in place, four at a time.

export function widenBytes(values: usize, count: i32): void {
  for (let i = (count - 1) & ~3; i >= 0; i -= 4) {
    const words = i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(values + i)));
    v128.store(values + 4 * i, f32x4.convert_i32x4_s(words));
  }
}

export function narrowToBytes(values: usize, count: i32): void {
  for (let i = 0; i < count; i += 4) {
    // The sum with 2^23 ends in the whole number.
    const sums = f32x4.add(v128.load(values + 4 * i), f32x4.splat(8388608));
    v128.store32_lane(values + i, i8x16.swizzle(sums, i32x4.splat(0x0c080400)), 0);
  }
}
