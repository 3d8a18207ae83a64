// What users' programs rely on, as lists of facts in `e2e/released`. A fact may be added, and never lost.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '@nearblue/testing';
import { PINNED_CHECKOUT, readJson } from './cli';

const pathOf = (file) => join(ROOT, `e2e/released/${file}.json`);
export const pinsIn = (file) => (existsSync(pathOf(file)) ? readJson(pathOf(file)) : {});

/** Expects every pinned fact about a subject among those found. With `NEARBLUE_PIN`, it pins the new ones first. */
export function expectPinned(file, subject, found) {
  const pins = pinsIn(file);
  if (PINNED_CHECKOUT) {
    pins[subject] = [...new Set([...(pins[subject] ?? []), ...found])].sort();
    writeFileSync(pathOf(file), `${JSON.stringify(pins, null, 2)}\n`);
  }
  const lost = pins[subject]?.filter((fact) => !found.includes(fact));
  expect({ subject, lost }).toEqual({ subject, lost: [] });
}

/** Each key of a JSON value with its type, as in `.products[].path: string`. */
export function keysOf(value, path = '') {
  if (Array.isArray(value))
    return [`${path}: array`, ...value.flatMap((item) => keysOf(item, `${path}[]`))];
  if (value === null) return [];
  if (typeof value !== 'object') return [`${path}: ${typeof value}`];
  const inner = Object.entries(value).flatMap(([key, item]) =>
    keysOf(item, `${path}.${/^\d{4}-/.test(key) ? 'PERIOD' : key}`),
  );
  return [`${path}: object`, ...inner];
}

/** For what a command printed with `--json`, to which the tests add its exit code and its messages. */
export const expectPinnedJson = (subject, run) =>
  expectPinned(
    'json',
    subject,
    keysOf(run).filter((key) => !/^\.(code|stderr):/.test(key)),
  );
