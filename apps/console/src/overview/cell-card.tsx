// All that is known of one sensor in one period.
import type { Attempt, CellDetails } from '@nearblue/jobs/api';
import { X } from 'lucide-react';
import { useEffect, useRef } from 'react';
import { Link } from 'wouter';
import { useAbilities, useAction, useApi, withParams } from '../api';
import { fromNow, utc } from '../format';
import { mapLink, newRunLink, runLink } from '../links';
import { RerunButton } from '../rerun/rerun-button';
import { Badge, Card, Empty, Loaded, Message, Notice, ScopeLine } from '../ui';
import type { Place } from './grid';

function Products({ products }: Pick<CellDetails, 'products'>) {
  return (
    <table>
      <thead>
        <tr>
          {['Product', 'Grid and source', 'State', 'Why', 'Published'].map((heading) => (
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
            <td className="where">
              {one.grid.replace(/_simulated$/, '')} {one.simulated && <Badge tone="simulated" />}
              <div className="muted">
                <code>{one.source}</code>
              </div>
            </td>
            <td>
              <Badge tone={one.state} />
            </td>
            <td className="why">
              {[...one.causes, ...one.notes].map((words, i) => (
                <p key={words} className={i < one.causes.length ? undefined : 'muted'}>
                  <Message>{words}</Message>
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

function AttemptNotice(attempt: Attempt) {
  const { state, sensor, period, run, products, startedAt, error = '', flags } = attempt;
  const { readOnly } = useAbilities();
  const dismiss = useAction('/overview/dismiss');
  return (
    <Notice tone={state}>
      <Link href={runLink(run)}>A run</Link> began on {products.join(', ')} (
      <ScopeLine {...attempt} />) {fromNow(startedAt)}
      {state === 'failed' ? `, and failed: ${error}` : '.'} {dismiss.error?.message}
      {flags && !readOnly && (
        <div className="row">
          <Link href={newRunLink(flags)}>Open its settings</Link>
          <button
            type="button"
            className="link"
            onClick={() => dismiss.mutate({ sensor, period, run })}
          >
            Dismiss this failure
          </button>
        </div>
      )}
    </Notice>
  );
}

export function CellCard({ sensor, period, onClose }: Place & { onClose: () => void }) {
  const place = { sensor, period };
  const cell = useApi<CellDetails>(withParams('/overview/cell', place), { everyMs: 2000 });
  const { readOnly } = useAbilities();
  const failed = cell.data?.attempts.find(({ flags }) => flags);
  // It opens below a board that may fill the screen.
  const holder = useRef<HTMLElement>(null);
  const isLoaded = cell.data !== undefined;
  useEffect(() => {
    holder.current?.scrollIntoView({ block: 'nearest' });
  }, [isLoaded]);
  return (
    <Card
      ref={holder}
      title={`${sensor}, ${period}`}
      actions={
        <>
          {cell.data?.products.some(({ state }) => state === 'stale') && (
            <RerunButton filter={place} className="small">
              Rerun this period
            </RerunButton>
          )}
          {!readOnly && isLoaded && (
            <Link className="button small" href={newRunLink(failed?.flags ?? place)}>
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
            {products.length > 0 && (
              <div className="scroll">
                <Products products={products} />
              </div>
            )}
            {state === 'missing' && <Empty title="Nothing is published for this period" />}
          </>
        )}
      </Loaded>
    </Card>
  );
}
