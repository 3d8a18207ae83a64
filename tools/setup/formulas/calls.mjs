// A built-in function would take a stand-in for an ordinary object, and give one answer for all pixels.
import { isTracing, noteConstantsOf, refuse, varies } from './lanes.mjs';

/** These only pass values on. */
const CARRIERS = new Set(
  'at concat entries flat flatMap forEach from fromEntries map push reduce slice values'.split(' '),
);

/** @param {unknown} value @returns {boolean} */
const holdsVarying = (value) => varies(value) || (Array.isArray(value) && value.some(holdsVarying));

/** A function, bound to its owner, that refuses what it could not be followed into. @type {(called: Function, owner: unknown) => Function} */
export function guarded(called, owner) {
  if (!isTracing) return called.bind(owner);
  if (varies(owner)) refuse('a method');
  noteConstantsOf(called);
  if (CARRIERS.has(called.name) || !String(called).includes('[native code]'))
    return called.bind(owner);
  const known = (/** @type {unknown} */ value) =>
    holdsVarying(value) ? refuse(`${called.name}()`) : value;
  const watched = (/** @type {unknown} */ arg) =>
    typeof arg === 'function'
      ? (/** @type {unknown[]} */ ...values) => known(arg(...values))
      : known(arg);
  return (/** @type {unknown[]} */ ...args) => called.apply(known(owner), args.map(watched));
}
