// What `status` can afford to find out about damage.
import { versionFolder } from '@nearblue/jobs';
import { checkVersion } from '@nearblue/publish';
import { readKnownDamage, updateKnownDamage, type Damage, type Store } from '@nearblue/store';
import type { Cause } from './causes';
import type { Published } from './published';

/** A quick look takes the sizes of this many files, of the latest products, counting at least 100 for each. */
const FILES_IN_QUICK_LOOK = 10_000;
const LEAST_FILES = 100;

function latestOf(products: readonly Published[]): Set<Published> {
  let files = 0;
  const timeOf = ({ pointer }: Published) => pointer.publishedAt;
  const latestFirst = products.toSorted((a, b) => timeOf(b).localeCompare(timeOf(a)));
  return new Set(
    latestFirst.filter(
      ({ head }) => (files += Math.max(head.objects, LEAST_FILES)) <= FILES_IN_QUICK_LOOK,
    ),
  );
}

/** A slow look takes every product, and reads the files that have changed. Known damage is always looked at again. */
export async function damageFinder(
  store: Store,
  products: readonly Published[],
  looks: 'none' | 'quick' | 'slow',
) {
  const { damage: known } = await readKnownDamage(store);
  const keys = new Set(known.map(({ key }) => key));
  const chosen = looks === 'slow' ? new Set(products) : latestOf(looks === 'none' ? [] : products);
  const found: Damage[] = [];
  return {
    async causesOf(published: Published): Promise<Cause[]> {
      const unit = versionFolder(published);
      let detail = published.damage;
      if (chosen.has(published) || known.some(({ key }) => key.startsWith(`${unit}/`))) {
        const noting: Store = { ...store, onDamage: ({ finding }) => (detail ??= finding) };
        const depth = { reads: (key: string) => keys.has(key), changed: looks === 'slow' };
        const first = (await checkVersion(noting, published, depth))?.damage.at(0);
        if (first) found.push({ unit, key: first.key, finding: first.finding });
        detail = first?.finding ?? detail;
      }
      return detail ? [{ kind: 'damaged', detail }] : [];
    },
    /** So that a quick look knows what a slow one found. */
    async remember() {
      if (looks === 'slow' && found.length > 0) await updateKnownDamage(store, { found });
    },
  };
}
