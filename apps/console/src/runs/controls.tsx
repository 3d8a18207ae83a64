// Cancel and retry.
import type { RunReport, Started } from '@nearblue/jobs/api';
import { CircleStop, RotateCw } from 'lucide-react';
import { useState } from 'react';
import { useAbilities, useAction } from '../api';
import { Dialog, Notice } from '../ui';

const WORDS = {
  cancel: {
    title: 'Cancel this run?',
    confirm: 'Cancel the run',
    effect:
      'Periods that are finished stay published, and the others stay as they were. A retry carries on from there.',
  },
  retry: {
    title: 'Retry this run?',
    confirm: 'Retry the run',
    effect: 'It starts again with the same settings, and reuses all that was finished.',
  },
};

function Confirm(props: { verb: keyof typeof WORDS; run: RunReport; onClose: () => void }) {
  const { verb, run, onClose } = props;
  const { title, confirm, effect } = WORDS[verb];
  const action = useAction<Started>(`/run/${verb}`);
  return (
    <Dialog
      title={title}
      onClose={onClose}
      action={
        <button
          type="button"
          className={verb === 'cancel' ? 'primary danger' : 'primary'}
          disabled={action.isPending}
          onClick={() => action.mutate({ id: run.id }, { onSuccess: onClose })}
        >
          {confirm}
        </button>
      }
    >
      <p>
        <strong>{run.title}.</strong> {effect}
      </p>
      {action.error && <Notice tone="failed">{action.error.message}</Notice>}
    </Dialog>
  );
}

export function Controls({ run }: { run: RunReport }) {
  const { readOnly, temporalUp } = useAbilities();
  const [asking, setAsking] = useState<keyof typeof WORDS>();
  if (readOnly || run.partOf) return null;
  return (
    <>
      <button
        type="button"
        className={run.endedAt ? undefined : 'danger'}
        disabled={!temporalUp || run.cancelling}
        onClick={() => setAsking(run.endedAt ? 'retry' : 'cancel')}
      >
        {run.endedAt ? <RotateCw /> : <CircleStop />}
        {run.endedAt ? 'Retry' : 'Cancel'}
      </button>
      {asking && <Confirm verb={asking} run={run} onClose={() => setAsking(undefined)} />}
    </>
  );
}
