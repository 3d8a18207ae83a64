import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolders } from '@nearblue/testing';
import { assemble } from '../kernels.mjs';
import { checkCallers } from './callers.mjs';
import { checkFormulas, vectoriseFormulas } from './index.mjs';

const scratch = scratchFolders();

function fileOf(text) {
  const file = join(scratch(), 'formulas.ts');
  writeFileSync(file, text);
  return file;
}

const compile = (sources) =>
  vectoriseFormulas([
    fileOf(
      Object.entries(sources)
        .map(([name, source]) => `export const ${name} = ${source};`)
        .join('\n'),
    ),
  ]);

test.each([
  ['switch', '(x) => { switch (x) { case 1: return 5; default: return x; } }'],
  ['switch', '(x) => { switch (true) { case x > 1: return 5; default: return x; } }'],
  ['includes()', '(x) => ([1, 2].includes(x) ? 1 : x)'],
  ['includes()', '(x, y) => ([x, y].includes(1) ? 1 : x)'],
  ['isInteger()', '(x) => (Number.isInteger(x) ? 1 : x)'],
  ['has()', '(x) => (new Set([3]).has(x) ? 1 : x)'],
  ['is()', '(x) => (Object.is(x, NaN) ? 1 : x)'],
  ['Boolean()', '(x) => (Boolean(x) ? 1 : x)'],
  ['floor()', '(x) => Math.floor(x)'],
  ['some()', '(x) => ([1, 2].some((limit) => x > limit) ? 1 : x)'],
  ['if', '(x) => { if (x > 1) return 1; return x; }'],
  ['a loop', '(x) => { while (x > 1) x = x / 2; return x; }'],
  ['a loop', '(x) => { let n = 0; for (; n < x; n++); return n; }'],
  ['a spread', '(xs) => Math.max(...xs)'],
  ['a spread', '(band) => ({ ...band })'],
  ['==', '(x, y) => (x == y ? 1 : x)'],
  ['||=', '(x) => (x ||= 1)'],
  ['typeof', "(x) => (typeof x === 'number' ? x : 0)"],
  ['an index', '(x) => [4, 5][x * 2] ?? x'],
  ['%', '(x) => x % 2'],
  ['a method', '(x) => (x * 2).toFixed(1)'],
])('%s on a pixel is refused: %s', async (use, source) => {
  const { message } = await compile({ f: source }).catch((error) => error);
  expect(message).toMatch(/^the formula f does not compile: .* cannot take a value that differs/);
  expect(message).toContain(use);
});

/** The compiler cannot see into this, so only the comparison stands between it and a wrong value. */
const hidden = (body) => `(x) => new Function('x', ${JSON.stringify(body)})(x)`;

const WRONG = {
  bySwitch: [hidden('switch (x) { case 3: return 5; default: return 0; }'), /\(3\) is 5 .* but 0/],
  byIncludes: [hidden('return [1, 2].includes(x) ? 1 : 0'), /\(1\) is 1 .* but 0/],
  byIsInteger: [hidden('return Number.isInteger(x) ? 1 : 0'), /\(0\) is 1 .* but 0/],
  byRareCode: [hidden('return [-9999].includes(x) ? NaN : 1'), /\(-9999\) is NaN .* but 1/],
  byNaN: [hidden('return Object.is(x, NaN) ? 0 : 1'), /\(NaN\) is 0 .* but 1/],
  byInfinity: [hidden('return x === -Infinity ? 0 : 1'), /\(-Infinity\) is 0 .* but 1/],
  byLittle: [hidden('return Number.isInteger(x) ? 1.0001 : 1'), /is 1.0001 .* but 1 /],
  bySideEffect: ['(x) => { let y = 0; x > 0 && (y = 1); return { y }; }', /\)\.y is 0 .* but 1/],
  byCatching: ['(x) => { try { return Math.floor(x); } catch { return x; } }', /\(0.5\) is 0 /],
  byTruthAsNumber: ['({ a: [x] }) => ((x > 0) === 1 ? 1 : 0)', /\(\{ a: \[ .* \] \}\) is 0 /],
  byNegativeBase: ['(x, y) => x ** y', /in JavaScript, but NaN/],
};

const RIGHT = {
  cancelling: '(x) => (1 + x * 1e-6 - 1) * 1e6',
  nearPole: '(x, y) => 1 / (x * 0.1 - y / 10)',
  onThreshold: '(x) => (x >= 0.7 ? 1 : x * 3 === 0.3 ? 2 : 0)',
  overflowing: '(x) => Math.log(Math.exp(x * x)) + Math.exp(-x) * 1e30',
  roundTrip: '(x) => (Math.exp(Math.log(x)) > x ? 1 : 0)',
  powers: '(x) => x ** 1.7 + x ** -0.5 + 10 ** x',
  bits: '(x, flags) => (x | 0) + (flags & 6)',
  carried: '(x) => [1, 2].map((k) => k * x).reduce((a, b) => a + b) + ([1].includes(1) ? 1 : 0)',
};

describe('the comparison with JavaScript', () => {
  let check;
  beforeAll(async () => {
    const wrong = Object.entries(WRONG).map(([name, [source]]) => [name, source]);
    const { formulas, source } = await compile({ ...Object.fromEntries(wrong), ...RIGHT });
    const wasm = await assemble([], source);
    check = (name) => checkFormulas([formulas.find((one) => one.name === name)], wasm);
  });

  test.each(Object.keys(WRONG))('names %s and its input', (name) => {
    expect(() => check(name)).toThrow(`the formula ${name} compiles wrongly: ${name}(`);
    expect(() => check(name)).toThrow(WRONG[name][1]);
  });

  test.each(Object.keys(RIGHT))('takes the rounding in %s for no fault', (name) =>
    expect(() => check(name)).not.toThrow(),
  );
});

test("a function that only has a formula's name is not given that formula's loop", () => {
  const use = 'const put = vectorised({ floored });';
  expect(() =>
    checkCallers([fileOf(`import { a, floored } from './formulas'; ${use}`)]),
  ).not.toThrow();
  expect(() => checkCallers([fileOf(`const floored = (x) => x; ${use}`)])).toThrow(
    /formulas\.ts gives floored to vectorised.*perPixel/,
  );
});
