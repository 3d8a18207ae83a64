// The part of the overview that comes from Temporal.
import type { Queue, RunSummary, ScheduleSummary } from '@nearblue/jobs/api';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useAbilities, useApi } from '../api';
import { count, countOf, duration, fromNow, utc } from '../format';
import { hasFailed, LastRunBadge } from '../forms/schedule-card';
import { OTHER_TASKS } from '../forms/schedule-tasks';
import { runLink } from '../links';
import { RunBadge, RunProgress } from '../runs/run-parts';
import { Badge, Card, Empty, Loaded, Notice } from '../ui';

const MOST_SHOWN = 4;
const DOES: Partial<Record<string, string>> = {
  io: 'workflows and downloads',
  cpu: 'pixel work',
  gpu: 'training',
};

function useTemporal<T>(path: string, everyMs: number) {
  return useApi<T>(useAbilities().temporalUp ? path : undefined, { everyMs });
}

const useQueues = () => useTemporal<{ queues: Queue[] }>('/queues', 3000);

function Panel<T>(props: {
  title: string;
  href?: string;
  query: UseQueryResult<T>;
  children: (data: T) => ReactNode;
}) {
  const { title, href, query, children } = props;
  return (
    <Card title={title} actions={href && <Link href={href}>All {href.slice(1)}</Link>}>
      {useAbilities().temporalUp ? (
        <Loaded query={query}>{children}</Loaded>
      ) : (
        <Empty title="Not known while Temporal is down" />
      )}
    </Card>
  );
}

export function OpenRuns() {
  const query = useTemporal<{ runs: RunSummary[] }>('/runs', 2000);
  return (
    <Panel title="Running work" href="/runs" query={query}>
      {({ runs }) => {
        const real = runs.filter(({ dryRun }) => !dryRun);
        const open = real.filter(({ endedAt }) => !endedAt);
        const ended = real.filter(({ endedAt }) => endedAt);
        if (real.length === 0) return <Empty title="Nothing is running" />;
        return (
          <ul className="entries">
            {open.length === 0 && <li className="muted">Nothing is running. The latest runs:</li>}
            {[...open, ...ended].slice(0, Math.max(MOST_SHOWN - 1, open.length)).map((run) => (
              <li key={run.id}>
                <div className="heading">
                  <Link href={runLink(run.id)}>{run.title}</Link>
                  <RunBadge state={run.state} />
                </div>
                {run.endedAt ? <small>{fromNow(run.endedAt)}</small> : <RunProgress run={run} />}
              </li>
            ))}
          </ul>
        );
      }}
    </Panel>
  );
}

export function QueueWarnings() {
  return useQueues().data?.queues.map(
    ({ name, workers, backlog = 0 }) =>
      workers.length === 0 && (
        <Notice key={name} tone={backlog > 0 ? 'failed' : 'stale'}>
          <strong>The {name} queue has no worker</strong>
          {backlog > 0 && `, and ${countOf(backlog, 'task')} waiting`}. For {DOES[name]}, start{' '}
          <code>nearblue worker --queues {name}</code>.
        </Notice>
      ),
  );
}

export function Queues() {
  return (
    <Panel title="Queues and workers" query={useQueues()}>
      {({ queues }) => (
        <ul className="entries">
          {queues.map(({ name, workers, backlog, oldestSeconds = 0 }) => (
            <li key={name}>
              <div className="heading">
                <span>
                  <strong>{name}</strong> <span className="muted">{DOES[name]}</span>
                </span>
                <Badge tone={workers.length > 0 ? 'current' : backlog ? 'failed' : 'stale'}>
                  {workers.length > 0 ? countOf(workers.length, 'worker') : 'no worker'}
                </Badge>
              </div>
              <small className="one-line" title={workers.join('\n')}>
                {[
                  backlog === 0 && 'No backlog',
                  backlog && `${count(backlog)} waiting, the oldest for ${duration(oldestSeconds)}`,
                  workers.join(', '),
                ]
                  .filter(Boolean)
                  .join(' · ')}
              </small>
            </li>
          ))}
        </ul>
      )}
    </Panel>
  );
}

export function NextRuns() {
  const query = useTemporal<{ schedules: ScheduleSummary[] }>('/schedules', 10_000);
  const when = ({ nextRunAt = 'never' }: ScheduleSummary) => nextRunAt;
  return (
    <Panel title="Next scheduled runs" href="/schedules" query={query}>
      {({ schedules }) =>
        schedules.length === 0 ? (
          <Empty title="There is no schedule" />
        ) : (
          <ul className="entries">
            {schedules
              .toSorted((a, b) => when(a).localeCompare(when(b)))
              .filter((schedule, i) => i < MOST_SHOWN || hasFailed(schedule))
              .map((schedule) => ({ ...schedule, badge: <LastRunBadge {...schedule} /> }))
              .map(({ name, task, sensor, span, nextRunAt, paused, badge }) => (
                <li key={name}>
                  <div className="heading">
                    <span>
                      <strong>{name}</strong> {badge}
                    </span>
                    {nextRunAt ? (
                      fromNow(nextRunAt)
                    ) : (
                      <Badge tone="missing">{paused ? 'paused' : 'never'}</Badge>
                    )}
                  </div>
                  <small>
                    {task === 'update' ? `${sensor}, by ${span}` : OTHER_TASKS[task]}
                    {nextRunAt && ` · ${utc(nextRunAt)}`}
                  </small>
                </li>
              ))}
          </ul>
        )
      }
    </Panel>
  );
}
