// The buttons that promote and roll back, and what a page says once they have.
import type { ModelSlot, Moved } from '@nearblue/jobs/api';
import { ArrowUpToLine, Undo2 } from 'lucide-react';
import { useState } from 'react';
import { useLocation } from 'wouter';
import { useAbilities } from '../api';
import { runLink } from '../links';
import { RerunButton } from '../rerun/rerun-button';
import { Notice } from '../ui';
import { ModelLink } from './labels';
import { MoveDialog, type Wanted } from './move-dialog';

export type Ask = (move: Wanted) => void;

/** `stale` is whether products were left to make again. */
type Outcome = Moved & ModelSlot & { stale: boolean };

export function MoveButton({ move, ask, small }: { move: Wanted; ask: Ask; small?: boolean }) {
  if (useAbilities().readOnly) return null;
  const promotes = 'id' in move;
  return (
    <button
      type="button"
      className={small ? 'small' : promotes ? 'primary' : undefined}
      aria-label={promotes ? `Promote ${move.id}` : `Roll back ${move.name} for ${move.sensor}`}
      onClick={() => ask(move)}
    >
      {promotes ? <ArrowUpToLine /> : <Undo2 />}
      {promotes ? 'Promote' : 'Roll back'}
    </button>
  );
}

function OutcomeNotice({ move, name, sensor, stale, rerunError }: Outcome) {
  return (
    <Notice tone={rerunError ? 'failed' : 'current'}>
      The {move.action === 'promote' ? 'promotion' : 'rollback'} succeeded: {name} for {sensor} now
      uses <ModelLink id={move.to} />.{' '}
      {rerunError && `But the rerun could not start. ${rerunError} `}
      {stale && (
        <>
          Its products are stale until they are made again.{' '}
          <RerunButton className="link" filter={{ sensor }}>
            Plan the rerun
          </RerunButton>
        </>
      )}
    </Notice>
  );
}

/** The page holds the dialog, since a move takes away the button that asked for it. */
export function useMoves() {
  const [, navigate] = useLocation();
  const [wanted, ask] = useState<Wanted>();
  const [outcome, setOutcome] = useState<Outcome>();
  const moves = (
    <>
      {outcome && <OutcomeNotice {...outcome} />}
      {wanted && (
        <MoveDialog
          wanted={wanted}
          onClose={() => ask(undefined)}
          onMoved={(moved, { name, sensor, plan: { counts } }) => {
            ask(undefined);
            if (moved.run) navigate(runLink(moved.run));
            else setOutcome({ ...moved, name, sensor, stale: counts.products + counts.left > 0 });
          }}
        />
      )}
    </>
  );
  return { ask, moves };
}
