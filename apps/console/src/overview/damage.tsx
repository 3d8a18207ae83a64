import type { StoreDamage } from '@nearblue/jobs/api';
import { countOf, utc } from '../format';
import { Notice } from '../ui';

const MOST_SHOWN = 5;

export function Damage({ verifiedAt, damaged }: StoreDamage) {
  if (damaged.length === 0)
    return verifiedAt && <small>The store was last verified at {utc(verifiedAt)}.</small>;
  return (
    <Notice tone="failed">
      <strong>{countOf(damaged.length, 'object')} damaged or missing.</strong> Run{' '}
      <code>nearblue verify --repair</code>.
      {damaged.slice(0, MOST_SHOWN).map(({ path, problem }) => (
        <div key={path}>
          <small>{problem}</small>
        </div>
      ))}
    </Notice>
  );
}
