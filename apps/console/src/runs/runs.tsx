import type { RunSummary } from '@nearblue/jobs/api';
import { ExternalLink } from 'lucide-react';
import { Link, useSearchParams } from 'wouter';
import { useAbilities, useApi, withParams } from '../api';
import { duration, utc } from '../format';
import { runLink } from '../links';
import { Badge, Card, Empty, Loaded, Page, ScopeLine, Segments } from '../ui';
import { RunBadge, RunProgress, secondsOf } from './run-parts';

const MOST_RUNS = 200;
const SHOWN = { all: 'All', running: 'Running', failed: 'Failed' };

function Row({ run }: { run: RunSummary }) {
  return (
    <tr>
      <th>
        <Link href={runLink(run.id)}>{run.title}</Link>{' '}
        {run.dryRun && <Badge tone="missing">dry run</Badge>}
        <div className="muted run-id">
          <code>{run.id}</code>
          {run.scope && (
            <div>
              <ScopeLine {...run.scope} />
            </div>
          )}
        </div>
      </th>
      <td className="run-now">
        <RunBadge state={run.state} />
        {!run.endedAt && <RunProgress run={run} />}
      </td>
      <td className="nowrap">{utc(run.startedAt)}</td>
      <td className="number">{duration(secondsOf(run))}</td>
      <td className="number">
        {run.link && (
          <a href={run.link} target="_blank" rel="noreferrer" className="outward">
            Temporal <ExternalLink />
          </a>
        )}
      </td>
    </tr>
  );
}

export function Runs() {
  const [params, setParams] = useSearchParams();
  const shown =
    (['running', 'failed'] as const).find((one) => one === params.get('state')) ?? 'all';
  const query = useApi<{ runs: RunSummary[] }>(withParams('/runs', { limit: MOST_RUNS }), {
    everyMs: 2000,
  });
  const { readOnly } = useAbilities();
  return (
    <Page
      title="Runs"
      lead={`The open ones and the latest, up to ${MOST_RUNS}.`}
      actions={
        <Segments
          label="State"
          choices={SHOWN}
          value={shown}
          onChange={(state) => setParams(state === 'all' ? {} : { state })}
        />
      }
    >
      <Card>
        <Loaded query={query}>
          {({ runs }) => {
            const rows = runs.filter(({ state }) => shown === 'all' || state === shown);
            if (rows.length === 0)
              return (
                <Empty title={shown === 'all' ? 'There is no run' : `There is no ${shown} run`}>
                  {!readOnly && <Link href="/new">Start one</Link>}
                </Empty>
              );
            return (
              <table className="flowing">
                <thead>
                  <tr>
                    {['Run', 'State', 'Started'].map((heading) => (
                      <th key={heading}>{heading}</th>
                    ))}
                    <th className="number">Time</th>
                    <th className="number">
                      {rows.some(({ link }) => link) ? (
                        'History'
                      ) : (
                        <span className="unseen">History</span>
                      )}
                    </th>
                  </tr>
                </thead>
                <tbody>
                  {rows.map((run) => (
                    <Row key={run.id} run={run} />
                  ))}
                </tbody>
              </table>
            );
          }}
        </Loaded>
      </Card>
    </Page>
  );
}
