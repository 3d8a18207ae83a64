// The periods of a series, which may have gaps where it is made of plain products.
import { InputError } from '@nearblue/core/errors';
import {
  DAY_MS,
  extentOf,
  periodsLike,
  periodsPerYear,
  spanOf,
  stepsFrom,
} from '@nearblue/core/periods';
import type { Stack } from '../stack';

/** Those of all the stacks, in order, each with the time of its middle. */
export function periodsIn(stacks: readonly Stack[]) {
  const all = [
    ...new Map(
      stacks.flatMap(({ periods }) => periods.map((one) => [one.name, one] as const)),
    ).values(),
  ].sort((a, b) => a.first - b.first);
  if (all.some(({ first }, i) => i > 0 && first <= all[i - 1].last))
    throw new InputError('Those products have periods of different kinds. Extract each alone.');
  return all.map((one) => ({ ...one, timeMs: ((one.first + one.last + 1) / 2) * DAY_MS }));
}

/** Each period's place on a regular axis. Nothing, unless all are months, or like seasons, or years. */
export function regularAxis({ periods }: Stack) {
  const [{ name }] = periods;
  if (name.includes('..') || spanOf(name) === 'day') return undefined;
  const places = periods.map(({ first }) => stepsFrom(name, first));
  const isRegular = periods.every((one, i) => {
    const { first, last } = extentOf(periodsLike(name)(places[i]));
    return first === one.first && last === one.last;
  });
  return isRegular
    ? { places, length: places[places.length - 1] + 1, seasons: periodsPerYear(name) }
    : undefined;
}
