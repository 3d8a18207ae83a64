// exp and ln for loops over pixels. Each takes the nearest entry of a table, and a Taylor series from
// there. V8 inlines them, which it cannot do with Math's. Beyond the tables, and for NaN, they are
// Math's own. The tables are in closures, where a bundler leaves them constant.

/** One float64, and its lower and upper 32 bits on a little-endian machine. */
function bitView(): [Float64Array, Int32Array] {
  const float = new Float64Array(1);
  return [float, new Int32Array(float.buffer)];
}

function tabulatedExp(): (x: number) => number {
  const [float, words] = bitView();
  // From -16 to 16, in steps of 1/512.
  const table = new Float64Array(16384);
  for (let entry = 0; entry < table.length; entry++) table[entry] = Math.exp(entry / 512 - 16);
  // The last bit of a sum with this is worth 1/512. So the sum rounds x, and ends in its entry.
  const shift = 1.5 * 2 ** 43 + 16;
  return (x) => {
    if (!(Math.abs(x) < 15.99)) return Math.exp(x);
    const sum = x + shift;
    float[0] = sum;
    const r = x - (sum - shift);
    return table[words[0] & 16383] * (1 + r + r * r * (1 / 2 + r * (1 / 6)));
  };
}

function tabulatedLog(): (x: number) => number {
  const [float, words] = bitView();
  // By a float's exponent, and by the first ten bits of its mantissa.
  const scales = new Float64Array(2048).map((_, exponent) => 2 ** (1023 - exponent));
  const inverses = new Float64Array(1024).map((_, entry) => 1 / (1 + entry / 1024));
  const logs = inverses.map((inverse) => -Math.log(inverse));
  return (x) => {
    if (!(x > 1e-300 && x < 1e300)) return Math.log(x);
    float[0] = x;
    const rounded = (words[1] + 512) >> 10;
    const exponent = (rounded >> 10) & 2047;
    const entry = rounded & 1023;
    const r = x * scales[exponent] * inverses[entry] - 1;
    return (exponent - 1023) * Math.LN2 + logs[entry] + r - r * r * (1 / 2 - r * (1 / 3));
  };
}

/** Within 1e-13 of `Math.exp`, relatively. */
export const fastExp = tabulatedExp();

/** Within 1e-10 of `Math.log` relatively, and within 1e-13 from 1e-30 to 1e30. */
export const fastLog = tabulatedLog();
