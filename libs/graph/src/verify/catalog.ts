// A collection of the STAC catalogue has no checksums, since it follows from what is published.
import { posix } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { catalogProducts } from '@nearblue/publish';
import { catalogCube, RECORDS } from '@nearblue/record';
import { damaged, missing, type Reads, type Store } from '@nearblue/store';

/** How long a run is given to list what it has just published. */
const LISTED_WITHIN_MS = 1000;

/** Lists again what some periods have published, or else a record. */
async function relist(
  store: Store,
  unit: string,
  periodsIn: (folder: string) => Promise<string[]>,
) {
  const id = posix.basename(unit);
  const record = /^record_(.+)_([^_]+)$/.exec(id);
  if (record) return catalogCube(store, posix.join(RECORDS, ...record.slice(1)));
  const [product, sensor, ...grid] = id.split('_');
  const folder = posix.join('products', product, sensor, grid.join('_'));
  const periods = await periodsIn(folder);
  await catalogProducts(
    store,
    periods.map((period) => `${folder}/${period}`),
  );
}

/** Any file that listing would change is damaged, unless a run is changing it. What an earlier release published need not be listed. */
export async function checkCollection(
  store: Store,
  unit: string,
  reads: Reads,
): Promise<undefined> {
  const refusing: Store = {
    ...store,
    async putIf(key, _, tag) {
      // A check of one file that is known to be damaged has no need to wait.
      if (reads(unit)) await sleep(LISTED_WITHIN_MS);
      if ((await store.getTagged(key))?.tag !== tag) return true;
      throw tag ? damaged(store, key, 'it does not list what is published') : missing(store, key);
    },
  };
  const names = (await store.list(unit)).map((key) => posix.basename(key, '.json'));
  const periods = names.filter((name) => /^\d{4}/.test(name));
  await relist(refusing, unit, async (folder) => (periods[0] ? periods : store.folders(folder)));
}

export const mendCollection = (store: Store, unit: string) =>
  relist(store, unit, (folder) => store.folders(folder));
