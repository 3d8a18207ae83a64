// What a formula may do. On plain values each operation is JavaScript's own, so constants are worked out in float64.
import { branch, floats, isMask, mask, noted, refuse, varies } from './lanes.mjs';
import { guarded } from './calls.mjs';
import { plainly } from './rounding.mjs';

/** @typedef {(...values: number[]) => unknown} Operation */

/** @type {(kernel: string, plain: Operation, givesMask?: boolean) => Operation} */
const either =
  (kernel, plain, givesMask) =>
  (...values) =>
    values.some(varies)
      ? noted(`${kernel}(${values.map(floats).join(', ')})`, givesMask)
      : plainly(kernel, plain, values);

/** @type {(kernel: string, plain: Operation) => Operation} */
const pairwise =
  (kernel, plain) =>
  (...values) =>
    values.some(varies)
      ? values.reduce((a, b) => /** @type {number} */ (either(kernel, plain)(a, b)))
      : plainly(kernel, plain, values);

const power = either('power', (a, b) => a ** b);

/** @type {Record<string, Operation>} */
export const BINARY = {
  '+': either('f32x4.add', (a, b) => a + b),
  '-': either('f32x4.sub', (a, b) => a - b),
  '*': either('f32x4.mul', (a, b) => a * b),
  '/': either('f32x4.div', (a, b) => a / b),
  '**': (a, b) => (varies(a) && Number.isInteger(b) ? refuse('a whole power') : power(a, b)),
  '&': either('bothBits', (a, b) => a & b),
  '|': either('eitherBits', (a, b) => a | b),
  '<': either('f32x4.lt', (a, b) => a < b, true),
  '<=': either('f32x4.le', (a, b) => a <= b, true),
  '>': either('f32x4.gt', (a, b) => a > b, true),
  '>=': either('f32x4.ge', (a, b) => a >= b, true),
  '===': either('f32x4.eq', (a, b) => a === b, true),
  '!==': either('f32x4.ne', (a, b) => a !== b, true),
};

/** @type {(test: unknown, yes: () => unknown, no: () => unknown) => unknown} */
function choose(test, yes, no) {
  if (!varies(test)) return test ? yes() : no();
  const taken = mask(test);
  const sides = [branch(taken, yes), branch(`v128.not(${taken})`, no)];
  const givesMask = sides.every(isMask);
  return noted(`pick(${taken}, ${sides.map(givesMask ? mask : floats).join(', ')})`, givesMask);
}

/** @type {(kernel: string, stopsAt: boolean) => (left: unknown, right: () => unknown) => unknown} */
const logical = (kernel, stopsAt) => (left, right) => {
  if (!varies(left)) return Boolean(left) === stopsAt ? left : right();
  const other = right();
  if (isMask(left) && isMask(other)) return noted(`${kernel}(${mask(left)}, ${mask(other)})`, true);
  const sides = [() => left, () => other];
  return stopsAt ? choose(left, sides[0], sides[1]) : choose(left, sides[1], sides[0]);
};

export const OPERATORS = {
  /** @type {(sign: string, a: number, b: number) => unknown} */
  binary: (sign, a, b) => BINARY[sign](a, b),
  negate: either('f32x4.neg', (a) => -a),
  /** @param {unknown} value */
  not: (value) => (varies(value) ? noted(`v128.not(${mask(value)})`, true) : !value),
  and: logical('v128.and', false),
  or: logical('v128.or', true),
  choose,
  /** For what JavaScript would decide once for all pixels. @type {(use: string, value: unknown) => unknown} */
  known: (use, value) => (varies(value) ? refuse(use) : value),
  /** The operand is read only if it exists. @type {(type: string, value: () => unknown) => string} */
  typeOf: (type, value) => (type === 'object' && varies(value()) ? refuse('typeof') : type),
  /** @param {Function} called */
  callee: (called) => guarded(called, undefined),
  /** @type {(owner: Record<string, Function>, key: string) => Function} */
  method: (owner, key) => guarded(owner[key], owner),
};

/** @type {(original: object, changes: Record<string, Operation>) => object} */
const withChanges = (original, changes) =>
  new Proxy(original, {
    get: (_, key) => Reflect.get(Object.hasOwn(changes, key) ? changes : original, key),
  });

/** These hide the globals of the same names. */
export const SCOPE = {
  Math: withChanges(Math, {
    abs: either('f32x4.abs', Math.abs),
    sqrt: either('f32x4.sqrt', Math.sqrt),
    exp: either('exp', Math.exp),
    log: either('log', Math.log),
    min: pairwise('f32x4.min', Math.min),
    max: pairwise('f32x4.max', Math.max),
  }),
  Number: withChanges(Number, {
    isNaN: either('notNumber', Number.isNaN, true),
    isFinite: either('finite', Number.isFinite, true),
  }),
};
