// What `verify` and runs have found damaged. It may since have been mended, so readers look again.
import { getCached, updateRecord } from './records';
import type { Store } from './store';

const KEY = 'status/damage.json';

/** The first damaged file of something that is mended as a whole. */
export interface Damage {
  /** A version's folder, a folder of sums, or one object. */
  unit: string;
  key: string;
  finding: string;
}

export interface KnownDamage {
  /** When `verify` last finished. */
  verifiedAt?: string;
  damage: Damage[];
}

export const readKnownDamage = async (store: Store): Promise<KnownDamage> =>
  (await getCached<KnownDamage>(store, KEY)) ?? { damage: [] };

/** Forgets the `mended`, and adds what is `found`. */
export function updateKnownDamage(
  store: Store,
  news: { found?: readonly Damage[]; mended?: readonly Damage[]; verifiedAt?: string },
): Promise<void> {
  const { found = [], mended = [] } = news;
  const replaced = new Set([...found, ...mended].map(({ unit }) => unit));
  return updateRecord<KnownDamage>(store, KEY, ({ verifiedAt, damage } = { damage: [] }) => ({
    verifiedAt: news.verifiedAt ?? verifiedAt,
    damage: [...damage.filter(({ unit }) => !replaced.has(unit)), ...found],
  }));
}
