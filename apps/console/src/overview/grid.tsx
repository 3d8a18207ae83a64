// Sensors down, periods across. It is one stop for Tab, and the arrow keys move within it.
import type { Board } from '@nearblue/jobs/api';
import { useEffect, useRef, useState, type CSSProperties, type KeyboardEvent } from 'react';
import { useMessages } from '../ui';
import { GridCell } from './grid-cell';
import type { Column } from './years';

export interface Place {
  sensor: string;
  period: string;
}

/** With more columns, a cell has room for its icon alone. */
const MOST_WORDY = 12;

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

interface Props {
  board: Board;
  columns: Column[];
  chosen?: Place;
  onChoose: (place: Place) => void;
  /** Is given a year or a month. */
  onOpen: (name: string) => void;
}

export function Grid({ board, columns, chosen, onChoose, onOpen }: Props) {
  const [{ rows }, periods] = [board, columns.map(({ name }) => name)];
  const inWords = useMessages();
  const scroller = useRef<HTMLDivElement>(null);
  const [[atRow, atColumn], setAt] = useState([0, 0]);
  const [row, column] = [Math.min(atRow, rows.length - 1), Math.min(atColumn, periods.length - 1)];
  const wordy = periods.length <= MOST_WORDY;
  const groups = groupsOf(periods);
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
        data-years={groups.every(({ name }) => !name) && board.kind !== 'other' ? '' : undefined}
        style={{ '--columns': periods.length } as CSSProperties}
        onKeyDown={move}
      >
        <thead>
          <tr className="groups">
            <td rowSpan={2} />
            {groups.map(({ name, span }, i) => (
              <th key={i} colSpan={span} scope="colgroup">
                <span className={name && (wordy || span > 2) ? undefined : 'unseen'}>
                  {name || board.title}
                </span>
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
              {columns.map((own, c) => (
                <td key={own.name}>
                  <GridCell
                    {...{ row: rows[r], column: own, wordy, inWords, 'data-at': [r, c].join() }}
                    tabIndex={r === row && c === column ? 0 : -1}
                    aria-pressed={
                      chosen?.sensor === sensor &&
                      (own.periods ?? [own.name]).includes(chosen.period)
                    }
                    onFocus={() => setAt([r, c])}
                    onClick={() =>
                      own.periods ? onOpen(own.name) : onChoose({ sensor, period: own.name })
                    }
                  />
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
