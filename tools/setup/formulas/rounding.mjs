// Shows how far rounding alone can move a formula's result, by running it in float32 with random
// errors in each inexact step (Monte Carlo arithmetic).

/** @type {{ error: () => number, inRange: boolean } | undefined} */
let rounding;

/** These are series, so they are inexact even where the true result is a float32. */
const SERIES = new Set(['exp', 'log', 'power']);
const BITWISE = new Set(['bothBits', 'eitherBits']);

/** Near the ends of float32, digits are lost and the series stop. @param {number} x */
const fits = (x) => !x || !Number.isFinite(x) || (Math.abs(x) > 1e-37 && Math.abs(x) < 1e38);

/**
 * An operation on values that are not stand-ins.
 * @type {(kernel: string, plain: (...values: number[]) => unknown, values: number[]) => unknown}
 */
export function plainly(kernel, plain, values) {
  if (!rounding || values.some((value) => typeof value !== 'number')) return plain(...values);
  const result = plain(...values.map(Math.fround));
  if (typeof result !== 'number') return result;
  const tooManyBits = BITWISE.has(kernel) && values.some((value) => Math.abs(value) > 2 ** 24);
  if (tooManyBits || !fits(result) || !values.every(fits)) rounding.inRange = false;
  const isExact = Math.fround(result) === result && !SERIES.has(kernel);
  return isExact ? result : Math.fround(result * (1 + rounding.error()));
}

/**
 * What some work gives with a relative `error` in each inexact step, and whether float32 can hold every step.
 * @template T @param {() => number} error @param {() => T} work
 */
export function inFloat32(error, work) {
  rounding = { error, inRange: true };
  try {
    return { result: work(), inRange: rounding.inRange };
  } finally {
    rounding = undefined;
  }
}
