// Why cells are failed or stale, for a board too dense to say so itself. A wall has no pointer.
import type { Board } from '@nearblue/jobs/api';
import { count } from '../format';
import { Badge } from '../ui';

const MOST_SHOWN = 4;

export function Causes({ board }: { board: Board }) {
  const alike = (['failed', 'stale'] as const).flatMap((state) =>
    board.rows.flatMap(({ title, cells }) => {
      const byCause = new Map<string, string[]>();
      for (const period of board.periods) {
        const cell = cells[period];
        if (cell?.state === state)
          byCause.set(cell.cause, [...(byCause.get(cell.cause) ?? []), period]);
      }
      return [...byCause].map(([cause, periods]) => ({ state, title, cause, periods }));
    }),
  );
  if (alike.length === 0) return null;
  return (
    <ul className="causes">
      {alike.slice(0, MOST_SHOWN).map(({ state, title, cause, periods }, i) => (
        <li key={i} className="one-line">
          <Badge tone={state} />{' '}
          <strong>
            {title}, {periods[0]}
            {periods.length > 1 && ` and ${count(periods.length - 1)} more`}
          </strong>{' '}
          {cause}
        </li>
      ))}
      {alike.length > MOST_SHOWN && (
        <li className="muted">and {count(alike.length - MOST_SHOWN)} more</li>
      )}
    </ul>
  );
}
