/** 2^-20 is the first power of two below 1e-6. */
const REFLECTANCE_STEPS_PER_UNIT = 2 ** 20;
/** Of float32's 23 bits of mantissa, 11 stay: a relative error of at most 0.025%. */
const DROPPED_BITS = 12;

/** Rounds reflectance to 1e-6 sr-1 and all else to within 0.05%. The zeroed bits compress away. */
export function round(values: Float32Array, units: unknown): void {
  if (units === 'sr-1') {
    for (let i = 0; i < values.length; i++) {
      values[i] =
        Math.floor(values[i] * REFLECTANCE_STEPS_PER_UNIT + 0.5) / REFLECTANCE_STEPS_PER_UNIT;
    }
    return;
  }
  const bits = new Int32Array(values.buffer, values.byteOffset, values.length);
  for (let i = 0; i < bits.length; i++) {
    if (!Number.isNaN(values[i]))
      bits[i] = (bits[i] + (1 << (DROPPED_BITS - 1))) & (-1 << DROPPED_BITS);
  }
}
