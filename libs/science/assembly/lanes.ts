// What the compiled formulas call. Each takes and gives four float32 values, or four masks.

export function pick(mask: v128, yes: v128, no: v128): v128 {
  return v128.bitselect(yes, no, mask);
}

export function truthy(x: v128): v128 {
  return f32x4.gt(f32x4.abs(x), f32x4.splat(0));
}

export function notNumber(x: v128): v128 {
  return f32x4.ne(x, x);
}

export function finite(x: v128): v128 {
  return f32x4.lt(f32x4.abs(x), f32x4.splat(Infinity));
}

/** As in JavaScript, a fraction is dropped and NaN is 0. */
export function bothBits(a: v128, b: v128): v128 {
  return f32x4.convert_i32x4_s(v128.and(i32x4.trunc_sat_f32x4_s(a), i32x4.trunc_sat_f32x4_s(b)));
}

export function eitherBits(a: v128, b: v128): v128 {
  return f32x4.convert_i32x4_s(v128.or(i32x4.trunc_sat_f32x4_s(a), i32x4.trunc_sat_f32x4_s(b)));
}

/** Added to a small whole number, it leaves that number in the low bits. */
const WHOLE: f32 = 8388608;

/** A step of Horner's rule. */
function times(sum: v128, x: v128, plus: f32): v128 {
  return f32x4.add(f32x4.mul(sum, x), f32x4.splat(plus));
}

/** ln 2 in two parts. The first has so few bits that its products are exact. */
const LN2_HIGH: f32 = 0.693359375;
const LN2_LOW: f32 = -2.1219444e-4;

/** 2^n e^r, with Taylor's series for e^r. It is 0 below -87.7, and infinite above 88.3. */
export function exp(x: v128): v128 {
  const held = f32x4.pmin(f32x4.pmax(x, f32x4.splat(-88)), f32x4.splat(89));
  const bias: f32 = 1.5 * WHOLE + 127;
  const biased = times(held, f32x4.splat(1.4426950408889634), bias);
  const n = f32x4.sub(biased, f32x4.splat(bias));
  const nearly = f32x4.sub(held, f32x4.mul(n, f32x4.splat(LN2_HIGH)));
  const r = f32x4.sub(nearly, f32x4.mul(n, f32x4.splat(LN2_LOW)));
  const r2 = f32x4.mul(r, r);
  const tail = times(times(f32x4.splat(1.0 / 5040), r, 1.0 / 720), r, 1.0 / 120);
  const middle = f32x4.add(
    f32x4.mul(times(tail, r, 1.0 / 24), r2),
    times(r, f32x4.splat(1.0 / 6), 0.5),
  );
  const series = f32x4.add(f32x4.add(f32x4.mul(middle, r2), r), f32x4.splat(1));
  return f32x4.mul(series, i32x4.shl(biased, 23));
}

/** The bits of the square root of a half. */
const ROOT_HALF = 0x3f3504f3;

/** n ln 2 + ln m, with m near 1 and the series of 2 artanh((m - 1) / (m + 1)). It stops at -88. */
export function log(x: v128): v128 {
  const shifted = i32x4.sub(x, i32x4.splat(ROOT_HALF));
  const n = f32x4.convert_i32x4_s(i32x4.shr_s(shifted, 23));
  const m = i32x4.add(v128.and(shifted, i32x4.splat(0x7fffff)), i32x4.splat(ROOT_HALF));
  const s = f32x4.div(f32x4.sub(m, f32x4.splat(1)), f32x4.add(m, f32x4.splat(1)));
  const z = f32x4.mul(s, s);
  const tail = times(times(f32x4.splat(2.0 / 9), z, 2.0 / 7), z, 2.0 / 5);
  const series = f32x4.mul(times(times(tail, z, 2.0 / 3), z, 2), s);
  const value = f32x4.add(series, f32x4.mul(n, f32x4.splat(0.6931471805599453)));
  const usual = v128.and(f32x4.gt(x, f32x4.splat(0)), f32x4.lt(x, f32x4.splat(Infinity)));
  if (i32x4.all_true(usual)) return value;
  const unusual = pick(f32x4.eq(x, f32x4.splat(0)), f32x4.splat(-Infinity), f32x4.sqrt(x));
  return pick(usual, value, unusual);
}

/** For an exponent that is not whole. JavaScript then takes minus infinity as it takes infinity. */
export function power(base: v128, exponent: v128): v128 {
  const isLeast = f32x4.eq(base, f32x4.splat(-Infinity));
  return exp(f32x4.mul(exponent, log(pick(isLeast, f32x4.splat(Infinity), base))));
}
