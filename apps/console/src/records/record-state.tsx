// What a record is made of, whether it is current, and the button that makes it so.
import type { RecordList, RecordSummary, RunForm, RunSummary, Started } from '@nearblue/jobs/api';
import { RotateCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { useAbilities, useAction, useApi } from '../api';
import { runLink } from '../links';
import { Badge, Facts, Message, Notice } from '../ui';

const EVERY_MS = 3000;

export const useRecords = () => useApi<RecordList>('/records', { everyMs: EVERY_MS });

function useOpenRun({ name }: RecordSummary) {
  const path = useAbilities().temporalUp ? '/runs' : undefined;
  const { data } = useApi<{ runs: RunSummary[] }>(path, { everyMs: EVERY_MS });
  return data?.runs.find(({ record, endedAt }) => record === name && !endedAt);
}

export function RecordBadge({ record }: { record: RecordSummary }) {
  const run = useOpenRun(record);
  return (
    <>
      {record.simulated && <Badge tone="simulated" />}
      <Badge tone={run ? 'running' : record.state} />
    </>
  );
}

export function RecordState({ record, children }: { record: RecordSummary; children?: ReactNode }) {
  const { name, sensors, reference, period, grid, source, products, causes, notes } = record;
  const [, navigate] = useLocation();
  const { readOnly, temporalUp } = useAbilities();
  const [run, update] = [useOpenRun(record), useAction<Started, RunForm>('/records')];
  return (
    <>
      {run && (
        <Notice tone="running">
          <Link href={runLink(run.id)}>A run</Link> is working on it.
        </Notice>
      )}
      {causes.map((cause) => (
        <Notice key={cause} tone={cause.startsWith('failed run') ? 'failed' : 'stale'}>
          {cause}
        </Notice>
      ))}
      <Facts
        facts={{
          Sensors: sensors.map((id) => (id === reference ? `${id} (reference)` : id)).join(', '),
          Periods: period.replace('..', ' to '),
          Products: products.join(', '),
          Grid: grid,
          Source: <code>{source}</code>,
          Notes: notes.length > 0 ? <Message>{notes.join('; ')}</Message> : undefined,
        }}
      />
      {update.error && <Notice tone="failed">{update.error.message}</Notice>}
      <div className="row">
        {children}
        {!readOnly && (
          <button
            type="button"
            className="small"
            disabled={!temporalUp || run !== undefined}
            onClick={() =>
              update.mutate({ flags: { name } }, { onSuccess: (to) => navigate(runLink(to.run)) })
            }
          >
            <RotateCw />
            Bring up to date
          </button>
        )}
      </div>
    </>
  );
}
