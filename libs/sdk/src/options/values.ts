// The readers of the flags' simple values.
import { choose, InputError } from '@nearblue/core/errors';
import type { Flags } from '../schemas';
import { placeOf } from './places';

export const listOf = (text = '') => [
  ...new Set(
    text
      .split(',')
      .map((item) => item.trim())
      .filter(Boolean),
  ),
];
export const chooseAll = (what: string, text: string | undefined, choices: readonly string[]) => [
  ...new Set(listOf(text).map((item) => choose(what, item, choices))),
];

export const storeOf = ({ store = 'nearblue-store' }: Flags) => placeOf('--store', store);

export function wholeNumber(flag: string, text: string, least: number, most: number): number {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new InputError(`${flag} ${text}: give a whole number from ${least} to ${most}.`);
}

export const threadsOf = ({ threads }: Flags) =>
  threads === undefined ? undefined : wholeNumber('--threads', threads, 1, 999);

export function parseShare(flag: string, text: string): number {
  const [, digits, percent] = /^\s*(\d*\.?\d+)\s*(%?)\s*$/.exec(text) ?? [];
  const share = Number(digits) / (percent ? 100 : 1);
  if (share <= 1) return share;
  throw new InputError(`${flag} ${text}: give a percentage such as 5%, or a share from 0 to 1.`);
}

export function required(value: string | undefined, flag: string, example: string): string {
  if (value === undefined)
    throw new InputError(`${flag} is missing. Add it, as in "${flag} ${example}".`);
  return value;
}
