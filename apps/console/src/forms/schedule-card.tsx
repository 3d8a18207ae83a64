import type { ScheduleSummary, Started } from '@nearblue/jobs/api';
import { History, Pause, Pencil, Play, Trash2, Zap } from 'lucide-react';
import { Link, useLocation } from 'wouter';
import { useAbilities, useAction, withParams } from '../api';
import { count, duration, fromNow, utc } from '../format';
import { runLink } from '../links';
import { Badge, Card, Facts, Notice, scopeFacts } from '../ui';
import { OTHER_TASKS } from './schedule-tasks';

function Controls({ schedule: { name, paused, task } }: { schedule: ScheduleSummary }) {
  const [, navigate] = useLocation();
  const { temporalUp } = useAbilities();
  const toggle = useAction(paused ? '/schedule/resume' : '/schedule/pause');
  const trigger = useAction<Started>('/schedule/trigger');
  const go = (path: string, parameter: string) => () =>
    navigate(withParams(path, { [parameter]: name }));
  const runNow = () => trigger.mutate({ name }, { onSuccess: ({ run }) => navigate(runLink(run)) });
  const ofProducts = [
    ['Backfill', History, go('/schedules', 'backfill')],
    ['Edit', Pencil, go('/schedules/edit', 'name')],
  ] as const;
  const controls = [
    ['Run now', Zap, runNow],
    [paused ? 'Resume' : 'Pause', paused ? Play : Pause, () => toggle.mutate({ name })],
    ...(task === 'update' ? ofProducts : []),
    ['Delete', Trash2, go('/schedules', 'delete')],
  ] as const;
  const error = toggle.error ?? trigger.error;
  return (
    <>
      {error && <Notice tone="failed">{error.message}</Notice>}
      <div className="row schedule-controls">
        {controls.map(([label, Icon, onClick], place) => (
          // Keyed by place, so that Pause keeps the keyboard when it becomes Resume.
          <button
            key={place}
            type="button"
            className={label === 'Delete' ? 'small danger' : 'small'}
            disabled={!temporalUp}
            onClick={onClick}
          >
            <Icon /> {label}
          </button>
        ))}
      </div>
    </>
  );
}

const When = ({ at }: { at: string }) => (
  <>
    <time dateTime={at}>{utc(at)}</time> <span className="muted nowrap">{fromNow(at)}</span>
  </>
);

export const hasFailed = ({ lastRunState = '' }: ScheduleSummary) =>
  ['failed', 'terminated', 'timed out'].includes(lastRunState);

export const LastRunBadge = (schedule: ScheduleSummary) =>
  hasFailed(schedule) && <Badge tone="failed">last run {schedule.lastRunState}</Badge>;

export function ScheduleCard({ schedule }: { schedule: ScheduleSummary }) {
  const { name, sensor, products, span, cron, paused, nextRunAt, lastRunAt, lastRun } = schedule;
  const { readOnly } = useAbilities();
  return (
    <Card
      title={name}
      actions={
        <>
          <LastRunBadge {...schedule} />
          {(paused || !hasFailed(schedule)) && (
            <Badge tone={paused ? 'stale' : 'current'}>{paused ? 'paused' : 'active'}</Badge>
          )}
        </>
      }
    >
      {schedule.task === 'update' ? (
        <p>
          Keeps <strong>{products.join(', ')}</strong> of <strong>{sensor}</strong> current, by{' '}
          {span}.
        </p>
      ) : (
        <p>{OTHER_TASKS[schedule.task]}</p>
      )}
      <Facts
        facts={{
          ...(schedule.task === 'update' && scopeFacts(schedule)),
          Cron: cron && <code>{cron}</code>,
          'Next run': nextRunAt ? (
            <When at={nextRunAt} />
          ) : paused ? (
            'None while it is paused'
          ) : (
            'Its cron names no time to come'
          ),
          'Last run':
            lastRun && lastRunAt ? (
              <Link href={runLink(lastRun)}>
                <When at={lastRunAt} />
              </Link>
            ) : (
              'None yet'
            ),
          Missed: (
            <>
              {count(schedule.missed)}{' '}
              <span className="muted">(catch-up: {duration(schedule.catchUpSeconds)})</span>
            </>
          ),
          Skipped: (
            <>
              {count(schedule.skipped)} <span className="muted">(overlap: {schedule.overlap})</span>
            </>
          ),
        }}
      />
      {!readOnly && <Controls schedule={schedule} />}
    </Card>
  );
}
