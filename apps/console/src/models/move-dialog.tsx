// A promotion or a rollback: the promotion check's verdict and the rerun's plan, and then one confirmation.
import type { ModelSlot, MoveConfirmed, Moved, MovePreview } from '@nearblue/jobs/api';
import { useState } from 'react';
import { useAbilities, useAction } from '../api';
import { Plan } from '../rerun/plan';
import { Tick } from '../ui/tick';
import { usePlan } from '../rerun/use-plan';
import { Dialog, Loaded, Notice } from '../ui';
import { GateTrials, GateVerdict } from './gate';
import { ModelLink } from './labels';

/** A model to promote, or a slot to roll back. */
export type Wanted = { id: string } | ModelSlot;

function Preview({ name, sensor, from, to, gate, plan }: MovePreview) {
  return (
    <>
      <p>
        {name} for {sensor} will use <ModelLink id={to} />, in place of <ModelLink id={from} />.
      </p>
      {gate && <GateVerdict gate={gate} />}
      <Plan plan={plan} nothing="No published product would go stale." />
      {gate && <GateTrials gate={gate} />}
    </>
  );
}

export function MoveDialog(props: {
  wanted: Wanted;
  onClose: () => void;
  onMoved: (moved: Moved, preview: MovePreview) => void;
}) {
  const { wanted, onClose, onMoved } = props;
  const [verb, path] =
    'id' in wanted ? ['Promote', '/models/promote'] : ['Roll back', '/models/rollback'];
  const { temporalUp } = useAbilities();
  const plan = usePlan<MovePreview>(`${path}/plan`, wanted);
  const move = useAction<Moved, MoveConfirmed>(path);
  const [rerunWanted, setRerunWanted] = useState(true);
  // An override holds against one model in use, and not against whichever comes next.
  const [overridden, setOverridden] = useState<string>();

  const { shown } = plan;
  const hasWork = Boolean(shown?.plan.counts.products);
  const reruns = rerunWanted && hasWork && temporalUp;
  const isRefused = shown?.gate?.passed === false;
  const force = isRefused && overridden === shown.from;

  function confirm(preview: MovePreview) {
    const { name, sensor, from, to } = preview;
    const rerun = reruns ? preview.plan.key : undefined;
    // A promise, so that the outcome is told even if the dialog is closed meanwhile.
    move
      .mutateAsync({ name, sensor, from, to, force: force || undefined, rerun })
      .then((moved) => onMoved(moved, preview), plan.renewAfter);
  }

  return (
    <Dialog
      title={
        'id' in wanted ? `Promote ${wanted.id}` : `Roll back ${wanted.name} for ${wanted.sensor}`
      }
      onClose={onClose}
      action={
        <>
          <div className="choices">
            {isRefused && (
              <Tick checked={force} onChange={(on) => setOverridden(on ? shown.from : undefined)}>
                Override the promotion check
              </Tick>
            )}
            {hasWork && (
              <Tick checked={reruns} disabled={!temporalUp} onChange={setRerunWanted}>
                Rerun the stale products now
              </Tick>
            )}
          </div>
          <button
            type="button"
            className={isRefused ? 'primary danger' : 'primary'}
            disabled={!shown || move.isPending || (isRefused && !force)}
            onClick={() => shown && confirm(shown)}
          >
            {reruns ? `${verb} and rerun` : verb}
          </button>
        </>
      }
    >
      {move.error && <Notice tone="failed">{move.error.message}</Notice>}
      {hasWork && !temporalUp && (
        <Notice tone="stale">
          Temporal is down, so the products would stay stale until a later rerun.
        </Notice>
      )}
      <Loaded query={plan.query}>{(preview) => <Preview {...preview} />}</Loaded>
    </Dialog>
  );
}
