// All that is known of one sensor in one period.
import type { Attempt, CellDetails } from '@nearblue/jobs/api';
import { X } from 'lucide-react';
import { Link } from 'wouter';
import { useAbilities, useApi, withParams } from '../api';
import { fromNow, utc } from '../format';
import { mapLink, newRunLink, runLink } from '../links';
import { RerunButton } from '../rerun/rerun-button';
import { Badge, Card, Empty, Loaded, Notice } from '../ui';
import type { Place } from './grid';

function Products({ products }: Pick<CellDetails, 'products'>) {
  return (
    <table>
      <thead>
        <tr>
          {['Product', 'Grid', 'State', 'Why', 'Published'].map((heading) => (
            <th key={heading}>{heading}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {products.map((one) => (
          <tr key={`${one.product} ${one.grid}`}>
            <th className="nowrap">
              <Link href={mapLink(one)}>{one.product}</Link>
            </th>
            <td className="nowrap">
              {one.grid.replace(/_simulated$/, '')} {one.simulated && <Badge tone="simulated" />}
            </td>
            <td>
              <Badge tone={one.state} />
            </td>
            <td className="why">
              {[...one.causes, ...one.notes].map((words, i) => (
                <p key={words} className={i < one.causes.length ? undefined : 'muted'}>
                  {words}
                </p>
              ))}
            </td>
            <td className="nowrap muted">{one.publishedAt && utc(one.publishedAt)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function AttemptNotice({ state, run, products, grid, startedAt, error }: Attempt) {
  return (
    <Notice tone={state}>
      <Link href={runLink(run)}>A run</Link> began on {products.join(', ')} {grid && `(${grid}) `}
      {fromNow(startedAt)}
      {state === 'failed' ? `, and failed: ${error ?? ''}` : '.'}
    </Notice>
  );
}

export function CellCard({ sensor, period, onClose }: Place & { onClose: () => void }) {
  const place = { sensor, period };
  const cell = useApi<CellDetails>(withParams('/overview/cell', place), { everyMs: 2000 });
  const { readOnly } = useAbilities();
  return (
    <Card
      title={`${sensor}, ${period}`}
      actions={
        <>
          {cell.data?.products.some(({ state }) => state === 'stale') && (
            <RerunButton filter={place} className="small">
              Rerun this period
            </RerunButton>
          )}
          {!readOnly && (
            <Link className="button small" href={newRunLink(place)}>
              New run of this period
            </Link>
          )}
          <button type="button" className="plain small" aria-label="Close" onClick={onClose}>
            <X />
          </button>
        </>
      }
    >
      <Loaded query={cell}>
        {({ state, attempts, products }) => (
          <>
            {attempts.map((attempt, i) => (
              <AttemptNotice key={i} {...attempt} />
            ))}
            {state === 'failed' && (
              <small>
                A failure clears when its product is made. If that will never be, drop it with{' '}
                <code>
                  nearblue dismiss --sensor {sensor} --period {period}
                </code>
                .
              </small>
            )}
            {products.length > 0 && <Products products={products} />}
            {state === 'missing' && <Empty title="Nothing is published for this period" />}
          </>
        )}
      </Loaded>
    </Card>
  );
}
