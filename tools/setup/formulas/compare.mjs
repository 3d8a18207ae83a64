// Holds each compiled formula to its JavaScript, on seeded inputs.
import { inspect } from 'node:util';
import { randomLcg } from 'd3-random';
import { inFloat32 } from './rounding.mjs';

/** @typedef {import('./index.mjs').Formula} Formula */

const RANDOM_ROWS = 2000;
const EDGES = [0, NaN, Infinity, -Infinity, 0.5, -0.5, 2.5, 100, 255, 256, 1024, 1e6];
const SMALL_INTEGERS = Array.from({ length: 21 }, (_, i) => i - 4);

/** A relative difference that needs no explanation. */
const TOLERANCE = 1e-5;
/** A greater one passes only if rounding moves the JavaScript's own result about as far, in one of so many runs. */
const ROUNDED_RUNS = 200;
/** The greatest error of a step in those runs. That of `power` reaches this at the ends of float32. */
const STEP_ERROR = 2 ** -17;

/** Each input takes each special value in turn among ordinary ones. Then all are mixed at random. @type {(inputs: number, constants: number[], random: () => number) => number[][]} */
function rowsFor(inputs, constants, random) {
  const nearby = constants.flatMap((x) => [x, -x, 0.999 * x, 1.001 * x]);
  const special = [...new Set([...EDGES, ...SMALL_INTEGERS, ...nearby])];
  const unusual = () =>
    random() < 0.7
      ? special[Math.floor(random() * special.length)]
      : Math.sign(random() - 0.5) * 10 ** (10 * random() - 6);
  /** Of the size of reflectances, of coefficients or of angles. @param {number} shareUnusual */
  const row = (shareUnusual) => {
    const top = 4 * random() - 1.5;
    return Array.from({ length: inputs }, () =>
      random() < shareUnusual ? unusual() : 10 ** (top - 2.5 * random()),
    );
  };
  return [
    ...Array.from({ length: inputs }, (_, i) => special.map((x) => row(0).with(i, x))).flat(),
    ...Array.from({ length: RANDOM_ROWS }, () => row(random() ** 2)),
  ].map((values) => values.map(Math.fround));
}

/** @type {(paths: string[][], values: number[]) => unknown[]} */
function argumentsOf(paths, values) {
  /** @typedef {{ [key: string]: Tree | number }} Tree */
  const args = /** @type {Tree & unknown[]} */ (/** @type {unknown} */ ([]));
  for (const [i, path] of paths.entries()) {
    let owner = /** @type {Tree} */ (args);
    for (const [depth, key] of path.entries()) {
      const next = path[depth + 1];
      const part = next === undefined ? values[i] : /^\d/.test(next) ? [] : {};
      owner = /** @type {Tree} */ (owner[key] ??= /** @type {Tree} */ (part));
    }
  }
  return args;
}

/** The relative difference, which is 1 where just one is finite. @type {(a: number, b: number) => number} */
function difference(a, b) {
  if (a === b || Object.is(a, b)) return 0;
  return Math.min(1, Math.abs(a - b) / Math.max(Math.abs(a), Math.abs(b)) || 1);
}

/**
 * Throws at the first difference that rounding does not explain.
 * @param {Formula} formula
 * @param {(inputs: number[]) => number[]} compiled gives the results, in the layout's order
 */
export function compare({ name, plain, overloaded, paths, constants, layout }, compiled, seed = 1) {
  const random = randomLcg(seed);
  const split = paths.map((path) => path.split('.'));
  const used = layout.inputs.map((path) => paths.indexOf(path.join('.')));
  /** @type {(result: Record<string, unknown>, key: string) => number} */
  const partOf = (result, key) => Number(key === '' ? result : result?.[key]);

  /** @type {(args: unknown[], key: string, expected: number, gap: number) => boolean} */
  function isRounding(args, key, expected, gap) {
    for (let run = 0; run < ROUNDED_RUNS; run++) {
      // From none, which is float32's own rounding, to the greatest.
      const error = () => STEP_ERROR * (run / ROUNDED_RUNS) ** 2 * (2 * random() - 1);
      const { result, inRange } = inFloat32(error, () => overloaded(...args));
      if (!inRange || difference(partOf(result, key), expected) >= gap / 4) return true;
    }
    return false;
  }

  for (const row of rowsFor(paths.length, constants, random)) {
    const args = argumentsOf(split, row);
    const [result, found] = [plain(...args), compiled(used.map((i) => row[i]))];
    for (const [i, key] of layout.results.entries()) {
      const expected = partOf(result, key);
      const gap = difference(found[i], expected);
      if (gap <= TOLERANCE || isRounding(args, key, expected, gap)) continue;
      const shown = args.map((arg) => inspect(arg, { depth: null, breakLength: Infinity }));
      const call = `${name}(${shown.join(', ')})${key && `.${key}`}`;
      throw new Error(`${call} is ${expected} in JavaScript, but ${found[i]} when compiled`);
    }
  }
}
