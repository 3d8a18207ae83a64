// Sensors down, periods across. It is one stop for Tab, and the arrow keys move within it.
import type { Board, Cell } from '@nearblue/jobs/api';
import { useEffect, useRef, useState, type CSSProperties, type KeyboardEvent } from 'react';
import { ToneIcon } from '../ui';

export interface Place {
  sensor: string;
  period: string;
}

const MISSING: Cell = { state: 'missing', cause: 'nothing is published', simulated: false };

/** With more columns, a cell has room for its icon alone. */
export const isWordy = ({ periods, kind }: Board) => periods.length <= 12 || kind === 'other';

/** A day stands under its month, and a season or month under its year. */
function split(period: string): [group: string, label: string] {
  const [, group = '', label = period] = /^(\d{4}(?:-\d\d)?)-(\w+)$/.exec(period) ?? [];
  return [group, label];
}

function groupsOf(periods: readonly string[]) {
  const groups: { name: string; span: number }[] = [];
  for (const [name] of periods.map(split)) {
    const last = groups.at(-1);
    if (last?.name === name) last.span++;
    else groups.push({ name, span: 1 });
  }
  return groups;
}

export function Grid(props: { board: Board; chosen?: Place; onChoose: (place: Place) => void }) {
  const { board, chosen, onChoose } = props;
  const { rows, periods } = board;
  const scroller = useRef<HTMLDivElement>(null);
  const [[atRow, atColumn], setAt] = useState([0, 0]);
  const [row, column] = [Math.min(atRow, rows.length - 1), Math.min(atColumn, periods.length - 1)];
  const wordy = isWordy(board);
  // The latest periods matter most.
  useEffect(() => {
    scroller.current?.scrollTo({ left: scroller.current.scrollWidth });
  }, []);

  function move(event: KeyboardEvent<HTMLTableElement>) {
    const moves: Partial<Record<string, number[]>> = {
      ArrowUp: [row - 1, column],
      ArrowDown: [row + 1, column],
      ArrowLeft: [row, column - 1],
      ArrowRight: [row, column + 1],
      Home: [row, 0],
      End: [row, periods.length - 1],
    };
    const to = moves[event.key];
    if (!to) return;
    event.preventDefault();
    event.currentTarget.querySelector<HTMLElement>(`[data-at="${to.join()}"]`)?.focus();
  }

  return (
    <div className="scroll" ref={scroller}>
      <table
        role="grid"
        aria-label={board.title}
        className={wordy ? 'board wordy' : 'board'}
        style={{ '--columns': periods.length } as CSSProperties}
        onKeyDown={move}
      >
        <thead>
          <tr className="groups">
            <td rowSpan={2} />
            {groupsOf(periods).map(({ name, span }, i) => (
              <th key={i} colSpan={span} scope="colgroup">
                <span className={wordy || span > 2 ? undefined : 'unseen'}>{name || 'Range'}</span>
              </th>
            ))}
          </tr>
          <tr className="labels">
            {periods.map((period) => (
              <th key={period} scope="col">
                <span>{split(period)[1]}</span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ sensor, title, cells }, r) => (
            <tr key={sensor}>
              <th scope="row">
                {title}
                {Object.values(cells).some((cell) => cell?.simulated) && (
                  <small data-tone="simulated">has simulated data</small>
                )}
              </th>
              {periods.map((period, c) => {
                const { state, cause, simulated } = cells[period] ?? MISSING;
                const label = `${sensor} ${period}: ${state}, ${cause}${simulated ? ' (simulated)' : ''}`;
                return (
                  <td key={period}>
                    <button
                      type="button"
                      data-tone={state}
                      data-at={[r, c].join()}
                      tabIndex={r === row && c === column ? 0 : -1}
                      title={label}
                      aria-pressed={chosen?.sensor === sensor && chosen.period === period}
                      onFocus={() => setAt([r, c])}
                      onClick={() => onChoose({ sensor, period })}
                    >
                      <span className="unseen">{label}</span>
                      <span className="capital" aria-hidden>
                        <ToneIcon tone={state} />
                        {wordy && state}
                      </span>
                      {wordy && state !== 'missing' && <small aria-hidden>{cause}</small>}
                    </button>
                  </td>
                );
              })}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
