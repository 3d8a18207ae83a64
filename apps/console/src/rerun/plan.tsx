// What a rerun would make, and what it cannot.
import type { RerunPreview, StaleProduct } from '@nearblue/jobs/api';
import type { ReactNode } from 'react';
import { bytes, count, countOf } from '../format';
import { Badge, Message, Notice, Stat } from '../ui';
import './rerun.css';

function Products<T extends StaleProduct>(props: {
  label: string;
  rows: T[];
  total: number;
  last: { heading: string; of: (row: T) => ReactNode };
}) {
  const { label, rows, total, last } = props;
  return (
    <>
      <table aria-label={label} className="stale-products flowing">
        <thead>
          <tr>
            {['Product', 'Sensor and grid', 'Period', 'Why', last.heading].map((heading) => (
              <th key={heading}>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={[row.record, row.product, row.sensor, row.grid, row.period].join()}>
              <th scope="row" className="nowrap">
                {row.product} {row.simulated && <Badge tone="simulated" />}
                {row.record && (
                  <div>
                    <small>The record {row.record}</small>
                  </div>
                )}
              </th>
              <td>
                <div className="nowrap">{row.sensor}</div>
                <small>{row.grid}</small>
              </td>
              <td className="nowrap">{row.period}</td>
              <td>
                {row.causes.map((cause) => (
                  <div key={cause}>{cause}</div>
                ))}
              </td>
              <td>{last.of(row)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {total > rows.length && <small>And {count(total - rows.length)} more.</small>}
    </>
  );
}

/** `nothing` is said where no product is stale. */
export function Plan({ plan, nothing }: { plan: RerunPreview; nothing: string }) {
  const { products, left, counts, warning } = plan;
  return (
    <section className="stack plan" aria-label="Rerun plan">
      {warning && <Notice tone="stale">{warning}</Notice>}
      {counts.products + counts.left === 0 && <Notice tone="current">{nothing}</Notice>}
      {counts.left > 0 && (
        <Notice tone="stale">
          {countOf(counts.left, 'stale product')} cannot be made again, for the reasons below.
        </Notice>
      )}
      {counts.products > 0 && (
        <>
          <dl className="stats">
            <Stat label="Products to make again">{count(counts.products)}</Stat>
            <Stat label="Batches of days to sum">{count(counts.batches)}</Stat>
            <Stat label="To download">
              {bytes(counts.bytes)} <small>{countOf(counts.files, 'file')}</small>
            </Stat>
          </dl>
          <Products
            label="To make again"
            rows={products}
            total={counts.products}
            last={{ heading: 'From', of: ({ from }) => from }}
          />
        </>
      )}
      {counts.left > 0 && (
        <Products
          label="Cannot be made again"
          rows={left}
          total={counts.left}
          last={{
            heading: 'Cannot be made, since',
            of: ({ reason }) => <Message>{reason}</Message>,
          }}
        />
      )}
    </section>
  );
}
