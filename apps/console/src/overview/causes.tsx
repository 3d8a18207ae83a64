// Why cells are in a state, with a way to each of them. A wall has no pointer, so the causes stand open.
import type { Board, CellState } from '@nearblue/jobs/api';
import { useState, type ReactNode } from 'react';
import { count, countOf } from '../format';
import { Badge, Message } from '../ui';
import type { Place } from './grid';
import { groupsOf } from './groups';

const SHOWN = { groups: 4, places: 8 };
/** How many further ones a click shows. */
const MORE = 200;

function Some<T>(props: {
  items: T[];
  shown: number;
  children: (item: T, i: number) => ReactNode;
}) {
  const [shown, setShown] = useState(props.shown);
  const left = props.items.length - shown;
  return (
    <>
      {props.items.slice(0, shown).map(props.children)}
      {left > 0 && (
        <li>
          <button type="button" className="link" onClick={() => setShown(shown + MORE)}>
            and {count(left)} more
          </button>
        </li>
      )}
    </>
  );
}

export function Causes(props: {
  board: Board;
  only?: CellState;
  onChoose: (place: Place) => void;
}) {
  const { board, only, onChoose } = props;
  const groups = groupsOf(board, only ? [only] : ['failed', 'stale']);
  if (groups.length === 0) return only && <small>No period is {only}.</small>;
  return (
    <ul className="causes" aria-label="Causes">
      <Some items={groups} shown={SHOWN.groups}>
        {({ state, elsewhere, places }, i) => (
          <li key={i}>
            <p>
              {elsewhere ? (
                <Badge tone="missing">failed, then made on another grid</Badge>
              ) : (
                <Badge tone={state} />
              )}{' '}
              <strong>{countOf(places.length, 'period')}</strong>{' '}
              {places.some(({ cause }) => cause !== places[0].cause) && (
                <span className="muted">such as: </span>
              )}
              <Message>{places[0].cause}</Message>
            </p>
            <ul className="row">
              <Some items={places} shown={SHOWN.places}>
                {({ sensor, period }) => (
                  <li key={`${sensor} ${period}`}>
                    <button
                      type="button"
                      className="small"
                      onClick={() => onChoose({ sensor, period })}
                    >
                      {sensor} {period}
                    </button>
                  </li>
                )}
              </Some>
            </ul>
          </li>
        )}
      </Some>
    </ul>
  );
}
