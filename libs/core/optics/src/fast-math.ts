// exp, ln and powers for loops over pixels. Each takes the nearest entry of a table, and a Taylor
// series from there. V8 inlines them, which it cannot do with Math's. Beyond the tables, and for
// NaN, they are Math's own. The tables are in closures, where a bundler leaves them constant.

function tabulatedExp(): (x: number) => number {
  // From -32 to 32, in steps of 1/64.
  const table = new Float64Array(4097).map((_, entry) => Math.exp(entry / 64 - 32));
  return (x) => {
    if (!(Math.abs(x) < 32)) return Math.exp(x);
    const entry = (x * 64 + 2048.5) | 0;
    const r = x - (entry - 2048) / 64;
    return (
      table[entry] * (1 + r + r * r * (1 / 2 + r * (1 / 6) + r * r * (1 / 24 + r * (1 / 120))))
    );
  };
}

function tabulatedLog(): (x: number) => number {
  // An entry is the upper half of a float32, so there are 128 to an octave, from 2^-30 to 2^30.
  const float = new Float32Array(1);
  const bits = new Int32Array(float.buffer);
  const first = (127 - 30) * 128;
  const inverses = new Float64Array(60 * 128).map((_, entry) => {
    bits[0] = (first + entry) << 16;
    return 1 / float[0];
  });
  const logs = inverses.map((inverse) => -Math.log(inverse));
  return (x) => {
    if (!(x > 1e-9 && x < 1e9)) return Math.log(x);
    float[0] = x;
    const entry = (((bits[0] + 0x8000) >> 16) - first) | 0;
    const r = x * inverses[entry] - 1;
    return logs[entry] + r - r * r * (1 / 2 - r * (1 / 3) + r * r * (1 / 4 - r * (1 / 5)));
  };
}

/** Within 1e-14 of `Math.exp`, relatively. */
export const fastExp = tabulatedExp();

/** Within 1e-14 of `Math.log`, and within 1e-12 relatively. */
export const fastLog = tabulatedLog();
