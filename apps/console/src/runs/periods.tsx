// A run's periods, and the granules that failed in them.
import type { PeriodView, RunReport } from '@nearblue/jobs/api';
import { Link } from 'wouter';
import { count, duration } from '../format';
import { mapLink } from '../links';
import { Card, Message, ScopeLine } from '../ui';
import { RunBadge } from './run-parts';

const MOST_FAILURES = 500;

export function Periods({ run, waiting }: { run: RunReport; waiting: number }) {
  const [{ dryRun, scope }, listed] = [run, run.periods?.listed ?? []];
  return (
    <Card title="Periods" actions={waiting > 0 && <small>and {count(waiting)} more</small>}>
      <table>
        <thead>
          <tr>
            {['Period', 'Sensor', 'Products', 'State'].map((heading) => (
              <th key={heading}>{heading}</th>
            ))}
            {['Granules', 'Failed', 'Time'].map((heading) => (
              <th key={heading} className="number">
                {heading}
              </th>
            ))}
            <td />
          </tr>
        </thead>
        <tbody>
          {listed.map(({ sensor, period, products, state, error, granules, ...rest }, i) => (
            <tr key={i}>
              <th className="nowrap">{period}</th>
              <td className="nowrap">{sensor}</td>
              <td>
                {products.join(', ')}
                {!scope && (
                  <div className="muted">
                    <ScopeLine {...rest.scope} />
                  </div>
                )}
              </td>
              <td className="outcome">
                <RunBadge state={state} /> {rest.reused && <small>all was made already</small>}
                {state === 'completed' && !rest.map && !dryRun && (
                  <small>no files yet, so nothing was made</small>
                )}
                <Message>{error}</Message>
              </td>
              <td className="number">{granules && count(granules.used)}</td>
              <td className="number">{granules && count(granules.failed)}</td>
              <td className="number">{duration(rest.seconds)}</td>
              <td className="number">
                {rest.map && (
                  <Link href={mapLink(rest.map)}>
                    Map<span className="unseen"> of {period}</span>
                  </Link>
                )}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </Card>
  );
}

export function FailedGranules({ listed, failed }: { listed: PeriodView[]; failed: number }) {
  const rows = listed
    .flatMap(({ period, granules }) => granules?.failures.map((one) => ({ period, ...one })) ?? [])
    .slice(0, MOST_FAILURES);
  return (
    <Card
      title="Failed granules"
      actions={
        rows.length < failed && (
          <small>
            {count(rows.length)} of {count(failed)}. The store&apos;s reports list them all.
          </small>
        )
      }
    >
      <table>
        <thead>
          <tr>
            {['Period', 'File', 'Reason'].map((heading) => (
              <th key={heading}>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ period, file, reason }, i) => (
            <tr key={i}>
              <td className="nowrap">{period}</td>
              <td>
                <code>{file}</code>
              </td>
              <td className="outcome">
                <Message>{reason}</Message>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </Card>
  );
}
