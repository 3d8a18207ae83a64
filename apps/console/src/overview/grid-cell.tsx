// One sensor's period, or all its periods in a year or a month.
import type { Board } from '@nearblue/jobs/api';
import type { ButtonHTMLAttributes } from 'react';
import { ToneIcon } from '../ui';
import { MISSING, summaryOf, type Column } from './years';

interface Props extends ButtonHTMLAttributes<HTMLButtonElement> {
  row: Board['rows'][number];
  column: Column;
  wordy: boolean;
  inWords: (message: string) => string;
}

/** A stripe for each of some cells, in its state's colour. */
const stripesOf = (states: string[]) =>
  `linear-gradient(to right, ${states
    .map((state, i) => {
      const [from, to] = [i, i + 1].map((edge) => `${(100 * edge) / states.length}%`);
      return `${state === 'missing' ? 'transparent' : `var(--${state})`} ${from} ${to}`;
    })
    .join()})`;

export function GridCell({ row: { sensor, cells }, column, wordy, inWords, ...button }: Props) {
  const members = column.periods?.map((period) => cells[period] ?? MISSING);
  const summary = members && summaryOf(members);
  const { state, simulated, elsewhere, ...cell } = summary ?? cells[column.name] ?? MISSING;
  const cause = inWords(cell.cause) + (elsewhere === undefined ? '' : '; failed on another grid');
  const label = `${sensor} ${column.name}: ${state}, ${cause}${simulated ? ' (simulated)' : ''}`;
  const isCounted = summary && ['failed', 'stale'].includes(state);
  return (
    <button
      {...button}
      type="button"
      data-tone={state}
      data-elsewhere={elsewhere === undefined ? undefined : ''}
      title={label}
    >
      <span className="unseen">{label}</span>
      <span className="capital" aria-hidden>
        {(!summary || wordy || state !== 'current') && <ToneIcon tone={state} />}
        {wordy ? state : isCounted && summary.count}
      </span>
      {wordy && state !== 'missing' && <small aria-hidden>{cause}</small>}
      {members && state !== 'missing' && (
        <span
          className="stripes"
          style={{ backgroundImage: stripesOf(members.map((one) => one.state)) }}
        />
      )}
    </button>
  );
}
