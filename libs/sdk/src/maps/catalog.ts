import { countOf } from '@nearblue/core/text';
import { listPlaces } from '@nearblue/graph/status';
import { CATALOG_KEY, catalogProducts } from '@nearblue/publish';
import { catalogCube, cubeFolders, listRecords } from '@nearblue/record';
import { existingStore, type Store } from '@nearblue/store';
import type { Options } from '../caller';
import { storeOf } from '../options/values';
import { answer } from '../outcome';

export async function catalog(options: Options) {
  const store: Store = {
    ...(await existingStore(storeOf(options), { writes: true })),
    onDamage: ({ finding }) =>
      options.say(`warning: ${finding}, and is passed over. Run "nearblue verify --repair".`),
  };
  const [places, records] = [await listPlaces(store), await listRecords(store)];
  const folders = places.map(({ folder }) => folder);
  const products = await catalogProducts(store, folders);
  for (const record of records)
    for (const folder of await cubeFolders(store, record)) await catalogCube(store, folder);
  const path = store.locate(CATALOG_KEY);
  return answer({ path, products, records: records.length }, [
    `${countOf(products, 'product')} and ${countOf(records.length, 'record')}`,
    path,
  ]);
}
