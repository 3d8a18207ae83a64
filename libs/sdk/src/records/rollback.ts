import { choose, InputError } from '@nearblue/core/errors';
import {
  cubeFolders,
  damageByBlock,
  listRecords,
  rangeName,
  readVersions,
  recordFolder,
  rollBackCube,
  zarrOf,
  type Cube,
  type Versions,
} from '@nearblue/record';
import type { Store } from '@nearblue/store';
import type { Options } from '../caller';
import { placeOf } from '../options/places';
import { listOf } from '../options/values';
import { answer } from '../outcome';
import { AFTER_ROLLBACK, announceRollback } from '../rollback-notice';

/** The products that the arguments name: by default those that were published last. Nothing, if they name no record. */
async function chooseFolders(store: Store, { product: named = '', typed }: Options) {
  const path = /[\\/]/.test(named) ? `${placeOf('The product', named)}/` : '';
  const record = (await listRecords(store)).find(
    (name) => name === named || path.startsWith(`${store.locate(recordFolder(name))}/`),
  );
  if (!record) return undefined;
  const all: (Versions & { folder: string })[] = [];
  for (const folder of await cubeFolders(store, record)) {
    const versions = await readVersions(store, folder);
    if (versions) all.push({ folder, ...versions });
  }
  const names = listOf(typed?.products).map((name) =>
    choose(
      'product',
      name,
      all.map(({ current }) => current.product),
    ),
  );
  const asked = all.filter(
    ({ folder, current }) =>
      path.startsWith(`${store.locate(folder)}/`) || names.includes(current.product),
  );
  const changed = all.filter(({ previous }) => previous);
  const latest = changed
    .map(({ replacedBy }) => replacedBy ?? '')
    .sort()
    .at(-1);
  const chosen =
    asked.length > 0 ? asked : changed.filter(({ replacedBy }) => (replacedBy ?? '') === latest);
  if (chosen.length === 0)
    throw new InputError(
      `The record ${record} has had only one version, so there is none to go back to.`,
    );
  return { record, folders: chosen.map(({ folder }) => folder) };
}

export async function rollBackRecord(store: Store, options: Options) {
  const chosen = await chooseFolders(store, options);
  if (!chosen) return undefined;
  if (options.to !== undefined)
    throw new InputError('A record keeps only its previous version. Leave out --to.');
  const check = async (cube: Cube) => {
    const damage = (await damageByBlock(store, cube, () => false)).flat().at(0);
    if (damage)
      throw new InputError(`${damage.finding}, so the previous version was not published.`);
  };
  const [products, at] = [[], new Date().toISOString()] as [
    {
      product: string;
      sensor: string;
      period: string;
      path: string;
      key: string;
      previous: string;
    }[],
    string,
  ];
  // None moves unless all can.
  for (const folder of chosen.folders)
    await rollBackCube(store, folder, { check, at, dryRun: true });
  for (const folder of chosen.folders) {
    const { current, previous } = await rollBackCube(store, folder, {
      check,
      at,
      dryRun: options.dryRun,
    });
    products.push({
      product: current.product,
      sensor: current.sensors.join('+'),
      period: rangeName(current),
      path: store.locate(zarrOf(folder)),
      key: current.content,
      previous: previous.content,
    });
  }
  if (!options.dryRun)
    await announceRollback(options, {
      products: products.map(({ product, path }) => ({ product, path })),
    });
  return answer({ ...products[0], record: chosen.record, products }, [
    ...products.map(
      ({ product, period, key }) =>
        `${product} of ${chosen.record} ${options.dryRun ? 'would go back' : 'is back'} to ${key}, of ${period}.`,
    ),
    AFTER_ROLLBACK,
  ]);
}
