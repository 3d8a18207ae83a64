import type { MapProduct } from '@nearblue/jobs/api';
import { useEffect, useState } from 'react';
import { Link } from 'wouter';
import { useApi } from '../api';
import { count, utc } from '../format';
import { Badge, Card, Facts, Notice } from '../ui';
import { ASK_EVERY_MS } from './use-subject';

/** The survey of a large store is slow, and the first tiles go before it. */
const SURVEY_AFTER_MS = 700;

interface Status {
  products: { path: string; state: 'current' | 'stale'; causes: string[]; notes: string[] }[];
}

export function Provenance({ product }: { product: MapProduct }) {
  const [asking, setAsking] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setAsking(true), SURVEY_AFTER_MS);
    return () => clearTimeout(timer);
  }, []);
  const { data, error } = useApi<Status>(asking ? '/status' : undefined, { everyMs: ASK_EVERY_MS });
  const status = data?.products.find(({ path }) => path === product.path);
  const { key, role, days, files, models, publishedAt, createdAt } = product;
  const links = Object.entries(models).map(([name, id]) => (
    <div key={name}>
      {name} <Link href={`/models/${encodeURIComponent(id)}`}>{id}</Link>
    </div>
  ));
  const badge =
    role !== 'published' ? (
      <Badge tone="missing">not published</Badge>
    ) : (
      status && <Badge tone={status.state} />
    );
  return (
    <Card title="Provenance" actions={badge}>
      {status?.causes.map((cause) => (
        <Notice key={cause} tone="stale">
          {cause}
        </Notice>
      ))}
      {error && <small>Whether it is current is not known. {error.message}</small>}
      <Facts
        facts={{
          Key: <code>{key}</code>,
          Grid: product.grid,
          Days: days.join(', ').replaceAll('..', ' to '),
          Published: publishedAt && utc(publishedAt),
          Made: utc(createdAt),
          Versions: `nearblue ${product.nearblueVersion}, algorithm ${product.algorithmVersion}`,
          Models: links.length > 0 ? links : undefined,
          Granules: `${count(files.used)} used, ${count(files.failed)} failed`,
          'Made of': product.madeOf,
          Source: <code>{product.source}</code>,
          Notes: status?.notes.join('; ') || undefined,
        }}
      />
    </Card>
  );
}
