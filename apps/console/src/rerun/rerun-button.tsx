// `nearblue rerun`: its plan, and then one confirmation.
import type { RerunAsked, RerunFilter, RerunPreview, Started } from '@nearblue/jobs/api';
import { useState, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { useLocation } from 'wouter';
import { useAbilities, useAction } from '../api';
import { runLink } from '../links';
import { Dialog, Loaded, Notice } from '../ui';
import { Plan } from './plan';
import { Tick } from '../ui/tick';
import { usePlan } from './use-plan';

function RerunDialog({ filter = {}, onClose }: { filter?: RerunFilter; onClose: () => void }) {
  const [, navigate] = useLocation();
  const { temporalUp } = useAbilities();
  const [refresh, setRefresh] = useState(true);
  const { sensor, period, products } = filter;
  const asked = { sensor, period, products, refresh };
  const plan = usePlan<RerunPreview>('/rerun/plan', asked);
  const start = useAction<Started, RerunAsked & { key: string }>('/rerun');

  const confirm = (key: string) =>
    start.mutate(
      { ...asked, key },
      {
        onSuccess: ({ run }) => navigate(runLink(run)),
        onError: plan.renewAfter,
      },
    );

  return (
    <Dialog
      title={`Rerun ${[products, sensor, period].filter(Boolean).join(', ') || 'what is stale'}`}
      onClose={onClose}
      action={
        <button
          type="button"
          className="primary"
          disabled={!temporalUp || start.isPending || !plan.shown?.counts.products}
          onClick={() => plan.shown && confirm(plan.shown.key)}
        >
          {start.isPending ? 'Starting' : 'Start the rerun'}
        </button>
      }
    >
      {start.error && <Notice tone="failed">{start.error.message}</Notice>}
      {!temporalUp && <Notice tone="stale">Temporal is down, so no rerun can start.</Notice>}
      <Tick checked={refresh} disabled={start.isPending} onChange={setRefresh}>
        Look for new files at NASA, and of the atmosphere and the orbits
      </Tick>
      <Loaded query={plan.query}>
        {(shown) => <Plan plan={shown} nothing="Nothing is stale." />}
      </Loaded>
    </Dialog>
  );
}

export function RerunButton(props: {
  filter?: RerunFilter;
  children: ReactNode;
  className?: string;
}) {
  const { readOnly, temporalUp } = useAbilities();
  const [open, setOpen] = useState(false);
  if (readOnly) return null;
  return (
    <>
      <button
        type="button"
        className={props.className}
        disabled={!temporalUp}
        onClick={() => setOpen(true)}
      >
        {props.children}
      </button>
      {/* Outside the button's place, whose colours and wrapping it would inherit. */}
      {open &&
        createPortal(
          <RerunDialog filter={props.filter} onClose={() => setOpen(false)} />,
          document.body,
        )}
    </>
  );
}
