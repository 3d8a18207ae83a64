import { InputError } from '@nearblue/core/errors';
import { listPublished, rollBackProduct } from '@nearblue/graph/status';
import { zarrFolder } from '@nearblue/jobs';
import { MAIN_PRODUCT } from '@nearblue/products';
import { existingStore, type Store } from '@nearblue/store';
import type { Options } from '../caller';
import { placeOf } from '../options/places';
import { filterOf } from '../options/selection';
import { storeOf } from '../options/values';
import { answer, type Outcome } from '../outcome';
import { rollBackRecord } from '../records/rollback';
import { AFTER_ROLLBACK, announceRollback } from '../rollback-notice';

const MOST_NAMED = 5;

async function chooseProduct(store: Store, options: Options) {
  const { product: named } = options;
  const path = named && /[\\/]/.test(named) ? `${placeOf('The product', named)}/` : undefined;
  const typed = { ...options.typed, ...(named && !path && { products: named }) };
  if (!named && typed.products === undefined)
    throw new InputError(
      `Name the product, as in "nearblue rollback ${MAIN_PRODUCT} --sensor modis-aqua --period 2007-MAM".`,
    );
  const found = (await listPublished(store, await filterOf(store, { typed }))).filter(
    ({ folder }) => path?.startsWith(`${store.locate(folder)}/`) ?? true,
  );
  if (found.length === 1) return found[0];
  if (found.length === 0)
    throw new InputError(
      'No such product is published. "nearblue status" shows those that are; check --store.',
    );
  const some = found.slice(0, MOST_NAMED).map(({ folder }) => store.locate(folder));
  throw new InputError(
    `That is ${found.length} products, such as ${some.join(', ')}. Add --sensor and --period, or give one's path.`,
  );
}

/** What `--json` prints. For a record, the first product's are followed by those of each. */
interface RolledBack extends Record<'product' | 'sensor' | 'period' | 'path' | 'key', string> {
  previous?: string;
  record?: string;
  products?: Omit<RolledBack, 'record' | 'products'>[];
}

export async function rollback(options: Options): Promise<Outcome<RolledBack>> {
  const store = await existingStore(storeOf(options), { writes: !options.dryRun });
  const ofRecord = await rollBackRecord(store, options);
  if (ofRecord) return ofRecord;
  const found = await chooseProduct(store, options);
  const { folder, product, sensor, period, pointer } = found;
  if (!pointer && options.to === undefined)
    throw new InputError('problem' in found ? found.problem : 'Its pointer cannot be read.');
  const version = await rollBackProduct(store, { folder, pointer }, options);
  const path = store.locate(zarrFolder(version));
  const result = { product, sensor, period, path, key: version.key, previous: pointer?.key };
  const before = pointer?.key ?? 'a damaged pointer';
  const what = `${product} ${sensor} ${period}`;
  if (version.key === pointer?.key)
    return answer(result, [`${what} is at ${version.key} already.`]);
  if (options.dryRun) return answer(result, [`${what} would go from ${before} to ${version.key}.`]);
  await announceRollback(options, { sensor, period, products: [{ product, path }] });
  return answer(result, [
    `${what} is at ${version.key} again, in place of ${before}.`,
    `  Zarr  ${path}`,
    AFTER_ROLLBACK,
  ]);
}
