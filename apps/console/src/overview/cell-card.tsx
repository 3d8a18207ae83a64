// All that is known of one sensor in one period.
import type { CellDetails } from '@nearblue/jobs/api';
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
            {attempts.map(({ run, products: names, startedAt, ...attempt }, i) => (
              <Notice key={i} tone={attempt.state}>
                <Link href={runLink(run)}>A run</Link> began on {names.join(', ')}{' '}
                {fromNow(startedAt)}
                {attempt.state === 'failed' ? `, and failed: ${attempt.error ?? ''}` : '.'}
              </Notice>
            ))}
            {products.length > 0 && <Products products={products} />}
            {state === 'missing' && <Empty title="Nothing is published for this period" />}
          </>
        )}
      </Loaded>
    </Card>
  );
}
