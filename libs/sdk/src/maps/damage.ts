// What `verify` and runs have found damaged, and is damaged still.
import { countOf } from '@nearblue/core/text';
import { currentDamage } from '@nearblue/graph/verify';
import type { StoreDamage } from '@nearblue/jobs/api';
import type { Store } from '@nearblue/store';
import { minuteOf } from '../outcome';

const MOST_LINES = 10;

export async function readDamage(store: Store): Promise<StoreDamage> {
  const { verifiedAt, damage } = await currentDamage(store);
  return {
    verifiedAt,
    damaged: damage.map(({ key, finding }) => ({ path: store.locate(key), problem: finding })),
  };
}

export function damageLines({ verifiedAt, damaged }: StoreDamage): string[] {
  const verified = verifiedAt
    ? [`The store was last verified at ${minuteOf(verifiedAt)} UTC.`]
    : [];
  if (damaged.length === 0) return verified;
  return [
    '',
    ...damaged.slice(0, MOST_LINES).map(({ problem }) => problem),
    `${countOf(damaged.length, 'object')} damaged or missing. Run "nearblue verify --repair".`,
    ...verified,
  ];
}
