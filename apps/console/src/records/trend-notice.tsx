// Whether a variable's climatology, anomalies and trend are there to be drawn.
import type { RecordMap } from '@nearblue/jobs/api';
import { useAbilities, useAction } from '../api';
import { Meter, Notice } from '../ui';

export function TrendNotice({
  name,
  map: { trend, variable, view },
}: {
  name: string;
  map: RecordMap;
}) {
  const { readOnly } = useAbilities();
  const start = useAction('/records/trend');
  if (trend.state === 'stored')
    return (view === 'trend' ? trend.warnings : []).map((warning) => (
      <Notice key={warning} tone="stale">
        Warning: {warning}
      </Notice>
    ));
  if (trend.state === 'running') return <Meter label="Working out the trend" {...trend} />;
  const error = start.error?.message ?? (trend.state === 'failed' ? trend.error : undefined);
  return (
    <>
      {error && <Notice tone="failed">{error}</Notice>}
      {readOnly ? (
        <small>
          The other three maps need{' '}
          <code>
            nearblue trend {name} --variables {variable}
          </code>
          .
        </small>
      ) : (
        <button type="button" onClick={() => start.mutate({ name, of: variable })}>
          Work out climatology, anomaly and trend
        </button>
      )}
    </>
  );
}
