// Stand-ins for the values of four pixels. Work on them is noted down as AssemblyScript.

/** @typedef {{ code: () => string, isMask: boolean }} Lanes */

/** @type {WeakMap<object, Lanes>} */
const standIns = new WeakMap();

/**
 * The record of one run of a formula.
 * @typedef {object} Trace
 * @property {string[]} lines its statements
 * @property {string[]} inputs the paths of the arguments' parts that those use
 * @property {Set<string>} reached the paths of all that it took from its arguments
 * @property {Set<number>} constants the numbers that it used, or that stand in its text
 * @property {number} names
 */

/** An array among the arguments has no length that is known yet, so it may not be read to its end. */
const MOST_ITEMS = 64;

/** @type {Trace} */
let trace;
export let isTracing = false;

/** @template T @param {() => T} work */
export function traced(work) {
  trace = { lines: [], inputs: [], reached: new Set(), constants: new Set(), names: 0 };
  isTracing = true;
  try {
    return { result: work(), ...trace };
  } finally {
    isTracing = false;
  }
}

/** @param {Function} called */
export function noteConstantsOf(called) {
  for (const [number] of String(called).matchAll(/(?<![\w.])\d+\.?\d*(e[-+]?\d+)?/g))
    trace.constants.add(Number(number));
}

/** @param {unknown} value */
const lanesOf = (value) => standIns.get(/** @type {object} */ (value));

/** @param {unknown} value */
export const varies = (value) => lanesOf(value) !== undefined;

/** @param {unknown} value */
export const isMask = (value) => typeof value === 'boolean' || lanesOf(value)?.isMask === true;

/** @param {string} use @returns {never} */
export function refuse(use) {
  throw new Error(
    `${use} cannot take a value that differs between pixels. Use arithmetic, comparisons, ?: and simple Math`,
  );
}

const refuseConversion = () => refuse('a conversion, an index or an operator such as % or +=');

/** @type {(name: string, isMask: boolean) => object} */
function named(name, isMask) {
  const standIn = { [Symbol.toPrimitive]: refuseConversion };
  standIns.set(standIn, { code: () => name, isMask });
  return standIn;
}

/** A stand-in for what some code gives. @param {string} code */
export function noted(code, isMask = false) {
  const name = `v${trace.names++}`;
  trace.lines.push(`const ${name} = ${code};`);
  return named(name, isMask);
}

/** An argument, or a part of one. It becomes an input when it is used as a number. @type {(path: string) => object} */
export function input(path) {
  trace.reached.add(path);
  function* items() {
    for (let i = 0; i < MOST_ITEMS; i++) yield input(`${path}.${i}`);
    refuse('a spread or a loop');
  }
  const standIn = new Proxy(
    {},
    {
      get: (_, key) =>
        typeof key === 'string'
          ? input(`${path}.${key}`)
          : key === Symbol.iterator
            ? items
            : refuseConversion,
      has: () => refuse('in'),
      ownKeys: () => refuse('a spread or a loop'),
    },
  );
  const code = () => {
    if (!trace.inputs.includes(path)) trace.inputs.push(path);
    return `in${trace.inputs.indexOf(path)}`;
  };
  standIns.set(standIn, { code, isMask: false });
  return standIn;
}

/** The code of a value as four floats. @param {unknown} value */
export function floats(value) {
  const lanes = lanesOf(value);
  if (lanes) return lanes.isMask ? `v128.and(${lanes.code()}, f32x4.splat(1))` : lanes.code();
  if (typeof value !== 'number' && typeof value !== 'boolean')
    throw new Error('?: and the results take numbers and booleans alone');
  trace.constants.add(Number(value));
  return `f32x4.splat(${Number.isFinite(value) ? Number(value).toExponential() : Number(value)})`;
}

/** The code of a value as four truths. @param {unknown} value */
export function mask(value) {
  const lanes = lanesOf(value);
  if (!lanes) return `i32x4.splat(${value ? -1 : 0})`;
  return lanes.isMask ? lanes.code() : `truthy(${lanes.code()})`;
}

/** One side of a choice. If it is costly, it is skipped where none of the four pixels takes it. @type {(taken: string, work: () => unknown) => unknown} */
export function branch(taken, work) {
  const start = trace.lines.length;
  const value = work();
  if (!trace.lines.slice(start).some((line) => /\b(exp|log|power)\(/.test(line))) return value;
  const name = `v${trace.names++}`;
  trace.lines.splice(start, 0, `let ${name} = f32x4.splat(0);`, `if (v128.any_true(${taken})) {`);
  trace.lines.push(`${name} = ${isMask(value) ? mask(value) : floats(value)};`, '}');
  return named(name, isMask(value));
}
