// Stand-ins for the values of four pixels. Work on them is noted down as AssemblyScript.

/** @typedef {{ code: () => string, isMask: boolean }} Lanes */

/** @type {WeakMap<object, Lanes>} */
const standIns = new WeakMap();

/**
 * The formula being traced: its statements so far, and the paths of the inputs that they use.
 * @type {{ lines: string[], inputs: string[], names: number }}
 */
let notes;

export function startNotes() {
  notes = { lines: [], inputs: [], names: 0 };
  return notes;
}

/** @param {unknown} value */
const lanesOf = (value) => (value instanceof Object ? standIns.get(value) : undefined);

/** @param {unknown} value */
export const varies = (value) => lanesOf(value) !== undefined;

/** @param {unknown} value */
export const isMask = (value) => typeof value === 'boolean' || lanesOf(value)?.isMask === true;

/** @returns {never} */
export function refuse() {
  throw new Error('a value that differs between pixels takes only operators, ?: and simple Math');
}

/** @type {(name: string, isMask: boolean) => object} */
function named(name, isMask) {
  const standIn = { valueOf: refuse };
  standIns.set(standIn, { code: () => name, isMask });
  return standIn;
}

/** A stand-in for what some code gives. @param {string} code */
export function noted(code, isMask = false) {
  const name = `v${notes.names++}`;
  notes.lines.push(`const ${name} = ${code};`);
  return named(name, isMask);
}

/** An argument, or a part of one. It becomes an input when it is used as a number. @type {(path: string) => object} */
export function input(path) {
  function* items() {
    for (let i = 0; ; i++) yield input(`${path}.${i}`);
  }
  const standIn = new Proxy(
    {},
    {
      get: (_, key) =>
        typeof key === 'string'
          ? input(`${path}.${key}`)
          : key === Symbol.iterator
            ? items
            : refuse,
    },
  );
  const code = () => {
    if (!notes.inputs.includes(path)) notes.inputs.push(path);
    return `in${notes.inputs.indexOf(path)}`;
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
  const start = notes.lines.length;
  const value = work();
  if (!notes.lines.slice(start).some((line) => /\b(exp|log)\(/.test(line))) return value;
  const name = `v${notes.names++}`;
  notes.lines.splice(start, 0, `let ${name} = f32x4.splat(0);`, `if (v128.any_true(${taken})) {`);
  notes.lines.push(`${name} = ${isMask(value) ? mask(value) : floats(value)};`, '}');
  return named(name, isMask(value));
}
