// A board with too many periods for the screen shows its years, or its months, each as one column.
import type { Board, Cell, CellState } from '@nearblue/jobs/api';

const MOST_COLUMNS = 48;
const [MONTH, YEAR] = ['2012-10'.length, '2012'.length];
/** The worst first. */
const STATES: CellState[] = ['failed', 'stale', 'running', 'current', 'missing'];

export const MISSING: Cell = { state: 'missing', cause: 'nothing is published', simulated: false };

export interface Column {
  name: string;
  /** Set where it stands for several periods. */
  periods?: string[];
}

/** `within` is the start of the names of the periods in view. */
export function columnsOf({ periods: all, kind }: Board, within = ''): Column[] {
  const periods = all.filter((name) => name.startsWith(within));
  const by = (length: number) => {
    const groups = new Map<string, string[]>();
    for (const period of periods) {
      const name = period.slice(0, length);
      groups.set(name, [...(groups.get(name) ?? []), period]);
    }
    return Array.from(groups, ([name, own]) => ({ name, periods: own }));
  };
  if (periods.length > MOST_COLUMNS) {
    if (kind === 'days' && by(MONTH).length <= MOST_COLUMNS) return by(MONTH);
    if (within.length < YEAR) return by(YEAR);
  }
  return periods.map((name) => ({ name }));
}

/** The worst state of some cells, and how many have each. */
export function summaryOf(cells: readonly Cell[]): Cell & { count: number } {
  const counts = STATES.map((state) => cells.filter((cell) => cell.state === state).length);
  const worst = counts.findIndex((count) => count > 0);
  return {
    state: STATES[worst],
    count: counts[worst],
    cause: STATES.flatMap((state, i) => (counts[i] > 0 ? `${counts[i]} ${state}` : [])).join(', '),
    simulated: cells.some(({ simulated }) => simulated),
    elsewhere: cells.find(({ elsewhere }) => elsewhere)?.elsewhere,
  };
}
