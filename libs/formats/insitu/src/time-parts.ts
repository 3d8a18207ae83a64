// The columns of a time that is split into numbers.
import { mostly, type Columns } from './columns';
import { LOOSE_NAMES } from './known-names';
import { columnsFor, RANK, type Role } from './names';
import { plainNumber, withoutPartUnit } from './numbers';
import { zoneNamedIn } from './zones';

const PARTS: (Role | undefined)[] = ['year', 'month', 'day', 'dayOfYear', 'hour', 'second'];

/** A name such as `min` or `mm`, where its cells and its neighbours show what it is. */
function looseColumn(
  { meanings, keyOf, cellsOf, isStatistic }: Columns,
  role: 'month' | 'minute' | 'second',
  follows: number,
  taken: readonly number[],
): number {
  const all = [...meanings.keys()];
  const isPart = (cell: string) => {
    const value = Number(plainNumber(withoutPartUnit(cell)));
    return value >= 0 && value < 60 && (role === 'second' || value % 1 === 0);
  };
  const fits = (column: number) =>
    LOOSE_NAMES[role].includes(keyOf(column)) &&
    !taken.includes(column) &&
    !(keyOf(column) === 'min' && isStatistic(column + 1)) &&
    mostly(cellsOf(column), isPart);
  if (fits(follows + 1)) return follows + 1;
  const hasStatistics = all.some((column) => /^(max|mean|av|median)[a-z]*$/.test(keyOf(column)));
  const isAmongParts = (column: number) =>
    meanings.some(({ role: own }, other) => Math.abs(other - column) === 1 && PARTS.includes(own));
  const isMinimum = (column: number) =>
    keyOf(column) === 'min' && (hasStatistics || !isAmongParts(column));
  return all.find((column) => fits(column) && !isMinimum(column)) ?? -1;
}

/**
 * Finds a part's column, or -1. `follows` is the column of the next larger part, `zone` is that of the
 * clock or date that it belongs to, and `not` is a column that is another part.
 */
export const partFinder =
  (columns: Columns, taken: readonly number[]) =>
  (role: Role, follows = -1, zone?: string, not = -1): number => {
    const { meanings, headerOf } = columns;
    const named = columnsFor(meanings, role).filter((column) => !taken.includes(column));
    const found =
      named.find(
        (column) => meanings[column].rank === RANK.chosen || zoneNamedIn(headerOf(column)) === zone,
      ) ?? named.at(0);
    const isLoose = role === 'month' || role === 'minute' || role === 'second';
    return (
      found ?? (isLoose && follows >= 0 ? looseColumn(columns, role, follows, [...taken, not]) : -1)
    );
  };
