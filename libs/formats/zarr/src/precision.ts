/** 2^-20 is the first power of two below 1e-6. */
const REFLECTANCE_STEP = 2 ** -20;
const REFLECTANCE_STEPS_PER_UNIT = 2 ** 20;
/** Of float32's 23 bits of mantissa, 11 stay: a relative error of at most 0.025%. */
const DROPPED_BITS = 12;
/** Without its sign, only a NaN has greater bits. */
const INFINITY_BITS = 0x7f800000;

function roundReflectance(values: Float32Array): void {
  for (let i = 0; i < values.length; i++)
    values[i] = Math.floor(values[i] * REFLECTANCE_STEPS_PER_UNIT + 0.5) * REFLECTANCE_STEP;
}

function dropBits(bits: Int32Array): void {
  const [half, kept] = [1 << (DROPPED_BITS - 1), -1 << DROPPED_BITS];
  for (let i = 0; i < bits.length; i++)
    if ((bits[i] & 0x7fffffff) <= INFINITY_BITS) bits[i] = (bits[i] + half) & kept;
}

/** Rounds reflectance to 1e-6 sr-1 and all else to within 0.05%. The zeroed bits compress away. */
export function round(values: Float32Array, units: unknown): void {
  if (units === 'sr-1') roundReflectance(values);
  else dropBits(new Int32Array(values.buffer, values.byteOffset, values.length));
}
