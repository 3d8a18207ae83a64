// What the views of runs share.
import './runs.css';
import type { RunSummary } from '@nearblue/jobs/api';
import { count, duration } from '../format';
import { Badge, Meter, type Tone } from '../ui';

const TONES: Partial<Record<string, Tone>> = {
  running: 'running',
  completed: 'current',
  cancelled: 'missing',
};

export const RunBadge = ({ state }: { state: string }) => (
  <Badge tone={TONES[state] ?? 'failed'}>{state}</Badge>
);

export const secondsOf = ({ startedAt, endedAt }: RunSummary) =>
  ((endedAt ? Date.parse(endedAt) : Date.now()) - Date.parse(startedAt)) / 1000;

export const outOf = ({ done, total }: { done: number; total: number }) =>
  total > 0 ? `${count(Math.floor(done))} of ${count(total)}` : '';

export function RunProgress({ run: { now, left, title } }: { run: RunSummary }) {
  if (!now) return <small>No worker on the io queue answers.</small>;
  const time = left && `about ${duration(left.seconds)} left in the ${left.of}`;
  return (
    <div className="run-progress">
      <Meter label={title} done={now.done} total={now.total} />
      <small>{[now.stage, outOf(now), time].filter(Boolean).join(' · ')}</small>
    </div>
  );
}
