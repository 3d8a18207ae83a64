import type { RunReport } from '@nearblue/jobs/api';
import { ExternalLink } from 'lucide-react';
import { Link, Redirect, useSearchParams } from 'wouter';
import { useApi, withParams } from '../api';
import { count, duration, significant, utc } from '../format';
import { recordLink, runLink } from '../links';
import { Badge, Card, Loaded, Notice, Page, ScopeLine, Stat } from '../ui';
import { Controls } from './controls';
import { FailedGranules, Periods } from './periods';
import { outOf, RunBadge, secondsOf } from './run-parts';
import { Stages } from './stages';

/** One that has ended may be started again from elsewhere. */
const everyMs = (run?: RunReport) => (run?.endedAt && !run.incomplete ? 10_000 : 1000);

function Figures({ run, failed }: { run: RunReport; failed: number }) {
  const { periods, left, granulesPerMinute: rate } = run;
  const isWhole = periods !== undefined && periods.listed.length >= periods.ended;
  return (
    <dl className="stats">
      {periods && (
        <Stat label={isWhole ? 'Periods completed' : 'Periods ended'}>
          {outOf({ done: periods.ended - (isWhole ? periods.failed : 0), total: periods.total }) ||
            '–'}
        </Stat>
      )}
      {periods && periods.failed > 0 && (
        <Stat label="Periods failed" tone="failed">
          {count(periods.failed)}
          {!isWhole && <small> of the latest {count(periods.listed.length)}</small>}
        </Stat>
      )}
      <Stat label={run.endedAt ? 'Took' : 'Elapsed'}>{duration(secondsOf(run))}</Stat>
      {!run.endedAt && (
        <Stat label={left?.of === 'stage' ? 'Time left in this stage' : 'Time left'}>
          <small>{left ? 'about ' : 'not known yet'}</small>
          {left && duration(left.seconds)}
        </Stat>
      )}
      {periods && (
        <>
          <Stat label="Throughput">
            {rate && `${count(Number(significant(rate, 2)))} `}
            <small>{rate ? 'granules a minute' : 'no granule summed'}</small>
          </Stat>
          <Stat label="Failed granules" tone={failed > 0 ? 'failed' : undefined}>
            {count(failed)}
          </Stat>
        </>
      )}
    </dl>
  );
}

function Report({ run }: { run: RunReport }) {
  const { listed = [], total = 0 } = run.periods ?? {};
  const failed = listed.reduce((sum, { granules }) => sum + (granules?.failed ?? 0), 0);
  return (
    <>
      {run.partOf && (
        <Notice tone="missing">
          This is a part of <Link href={runLink(run.partOf)}>{run.partOf}</Link>.
        </Notice>
      )}
      {run.error && <Notice tone="failed">{run.error}</Notice>}
      {run.cancelling && <Notice tone="stale">It has been asked to stop.</Notice>}
      {!run.endedAt && !run.now && (
        <Notice tone="stale">
          No worker on the io queue answers. If that lasts, start <code>nearblue worker</code>.
        </Notice>
      )}
      <Figures run={run} failed={failed} />
      {run.work && (
        <Card title="Stages">
          <Stages work={run.work} />
        </Card>
      )}
      {listed.map(
        ({ sensor, period, work }) =>
          work && (
            <Card key={work.id} title={`Stages of ${sensor}, ${period}`}>
              <Stages work={work} />
            </Card>
          ),
      )}
      {failed > 0 && <FailedGranules listed={listed} failed={failed} />}
      {listed.length > 0 && <Periods run={run} waiting={total - listed.length} />}
    </>
  );
}

export function RunView() {
  const id = useSearchParams()[0].get('id');
  const query = useApi<RunReport>(id ? withParams('/run', { id }) : undefined, { everyMs });
  const run = query.data;
  if (!id) return <Redirect to="/runs" replace />;
  return (
    <Page
      title={run?.title ?? 'Run'}
      lead={
        <div className="row">
          <span role="status" aria-label="State">
            {run && <RunBadge state={run.state} />}
          </span>
          {run?.dryRun && <Badge tone="missing">dry run</Badge>}
          <code>{id}</code>
          {run && <span>started {utc(run.startedAt)}</span>}
          {run?.scope && (
            <span>
              <ScopeLine {...run.scope} />
            </span>
          )}
        </div>
      }
      actions={
        run && (
          <>
            {run.record && (
              <Link className="button" href={recordLink(run.record)}>
                Open the record
              </Link>
            )}
            {run.link && (
              <a className="button" href={run.link} target="_blank" rel="noreferrer">
                <ExternalLink />
                Open in Temporal
              </a>
            )}
            <Controls run={run} />
          </>
        )
      }
    >
      <Loaded query={query}>{(report) => <Report run={report} />}</Loaded>
    </Page>
  );
}
