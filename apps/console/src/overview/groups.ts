// Cells whose causes differ only in their sensor, their dates or their counts are one group.
import type { Board, CellState } from '@nearblue/jobs/api';
import { MISSING } from './years';

export interface Group {
  state: CellState;
  /** Its cells failed on one grid, and were then made on another. */
  elsewhere: boolean;
  places: { sensor: string; period: string; cause: string }[];
}

/** In the order of `states`, and then the largest first. */
export function groupsOf({ rows, periods }: Board, states: readonly CellState[]): Group[] {
  const groups = new Map<string, Group>();
  for (const { sensor, title, cells } of rows)
    for (const period of periods) {
      const cell = cells[period] ?? MISSING;
      const add = (state: CellState, cause: string, elsewhere: boolean) => {
        if (!states.includes(state)) return;
        const words = cause.replaceAll(sensor, '').replaceAll(title, '');
        const key = [state, elsewhere, words.replace(/\S*\d\S*|s\b/g, '')].join();
        if (!groups.has(key)) groups.set(key, { state, elsewhere, places: [] });
        groups.get(key)?.places.push({ sensor, period, cause });
      };
      add(cell.state, cell.cause, false);
      if (cell.elsewhere !== undefined) add('failed', cell.elsewhere, true);
    }
  const rank = ({ state, elsewhere }: Group) => (elsewhere ? states.length : states.indexOf(state));
  return [...groups.values()].sort(
    (a, b) => rank(a) - rank(b) || b.places.length - a.places.length,
  );
}
