// The store's STAC catalogue. Each file follows from the pointers or from the names below it, so any can be made again.
import { boundsOf, type MapGrid } from '@nearblue/core/grid';
import { extentOf, isClimatology, isoDate, parsePeriods } from '@nearblue/core/periods';
import { versionFolder, type AttributeValue } from '@nearblue/jobs';
import {
  asAbsent,
  damaged,
  getChecked,
  readChecksums,
  readPointer,
  type Store,
} from '@nearblue/store';
import { itemKey } from './manifest';
import { bandAssets, bboxOf, STAC_VERSION, ZARR, type Item } from './stac';

export const CATALOG_KEY = 'catalog.json';
const [FOLDER, COLLECTION_FILE] = ['stac', 'collection.json'];

const link = (rel: string, href: string) => ({
  rel,
  href,
  type: rel === 'item' ? 'application/geo+json' : 'application/json',
});

/** Another run may be writing the same file, so it is made again until it rests on what was last read. */
async function update(store: Store, key: string, make: () => Promise<object | undefined>) {
  for (;;) {
    const [before, value] = [await store.getTagged(key), await make()];
    if (!value) return;
    const bytes = Buffer.from(`${JSON.stringify(value, null, 2)}\n`);
    if ((before && bytes.equals(before.bytes)) || (await store.putIf(key, bytes, before?.tag)))
      return;
  }
}

const updateRoot = (store: Store) =>
  update(store, CATALOG_KEY, async () => {
    const ids = await store.folders(FOLDER);
    return {
      ...{ type: 'Catalog', stac_version: STAC_VERSION, id: 'nearblue' },
      description: 'The products and records that are published in this nearblue store',
      links: [
        link('root', `./${CATALOG_KEY}`),
        ...ids.map((id) => link('child', `./${FOLDER}/${id}/${COLLECTION_FILE}`)),
      ],
    };
  });

interface Collection {
  id: string;
  description: string;
  bbox: number[];
  interval: string[];
  items?: string[];
  assets?: object;
}

const collectionOf = ({ id, description, bbox, interval, items = [], assets }: Collection) => ({
  ...{ type: 'Collection', stac_version: STAC_VERSION, id, description, license: 'other' },
  extent: { spatial: { bbox: [bbox] }, temporal: { interval: [interval] } },
  links: [
    ...['root', 'parent'].map((rel) => link(rel, `../../${CATALOG_KEY}`)),
    ...items.map((name) => link('item', `./${name}`)),
  ],
  assets,
});

/** The published version's own item, as a member of its collection. */
async function publishedItem(store: Store, folder: string, collection: string) {
  const key = (await readPointer(store, folder))?.key;
  if (!key) return undefined;
  const version = { folder, key };
  const checksums = await readChecksums(store, versionFolder(version));
  const text = await getChecked(store, itemKey(version), checksums?.['item.json']);
  let item: Item;
  try {
    item = JSON.parse(Buffer.from(text).toString()) as Item;
  } catch {
    throw damaged(store, itemKey(version), 'it is not JSON');
  }
  const moved = <Own extends { href: string }>(own: Own) => ({
    ...own,
    href: own.href.replace(/^\./, `../../${versionFolder(version)}`),
  });
  // The arrays of earlier releases tell GDAL no CRS, and only a whole path can be given one.
  const path = store.locate(`${versionFolder(version)}/data.zarr`).replace('s3://', '/vsis3/');
  const earlier = bandAssets(
    item.assets.data.bands,
    (name) => `vrt://${path}/${name}?a_srs=EPSG:4326`,
  );
  const assets = Object.entries(item.assets).map(([name, own]) => [name, moved(own)] as const);
  return {
    ...item,
    collection,
    links: [
      ...item.links.map(moved),
      link('root', `../../${CATALOG_KEY}`),
      ...['parent', 'collection'].map((rel) => link(rel, `./${COLLECTION_FILE}`)),
    ],
    assets: { ...earlier, ...Object.fromEntries(assets) },
  };
}

/** A climatology, such as 2012-2014-OND, gives its first season and its last. */
const periodsNamed = (name: string) =>
  isClimatology({ name })
    ? [name.slice(0, 4) + name.slice(9), name.slice(5)].flatMap((one) => parsePeriods(one))
    : parsePeriods(name);

/** Lists what is published in some periods' folders, and says how much. A collection is one product of one sensor on one grid. */
export async function catalogProducts(store: Store, folders: readonly string[]): Promise<number> {
  const listed = new Set<string>();
  const collections = new Map<string, Pick<Collection, 'description' | 'bbox'>>();
  for (const folder of folders) {
    const [, product, sensor, grid, period] = folder.split('/');
    const id = [product, sensor, grid].join('_');
    await update(store, `${FOLDER}/${id}/${period}.json`, async () => {
      const item = await publishedItem(store, folder, id).catch(asAbsent(store));
      const description = `${product} of ${sensor}, on the grid ${grid}`;
      if (!item) return undefined;
      collections.set(id, { description, bbox: item.bbox });
      listed.add(folder);
      return item;
    });
  }
  for (const [id, own] of collections)
    await update(store, `${FOLDER}/${id}/${COLLECTION_FILE}`, async () => {
      const items = (await store.list(`${FOLDER}/${id}`))
        .map((key) => key.slice(key.lastIndexOf('/') + 1))
        .filter((name) => /^\d{4}.*\.json$/.test(name));
      const days = items.flatMap((name) => periodsNamed(name.replace('.json', '')).map(extentOf));
      const interval = [
        `${isoDate(Math.min(...days.map(({ first }) => first)))}T00:00:00Z`,
        `${isoDate(Math.max(...days.map(({ last }) => last)))}T23:59:59Z`,
      ];
      return collectionOf({ id, ...own, interval, items });
    });
  await updateRoot(store);
  return listed.size;
}

interface Dataset {
  grid: MapGrid;
  attributes: Partial<Record<string, AttributeValue>>;
}

/** A record's product is one dataset through time, and so is a collection with no items. */
export async function catalogRecord(
  store: Store,
  folder: string,
  published: () => Promise<Dataset | undefined>,
): Promise<void> {
  const id = folder.replace('records/', 'record_').replace('/', '_');
  await update(store, `${FOLDER}/${id}/${COLLECTION_FILE}`, async () => {
    const { grid, attributes = {} } = (await published()) ?? {};
    return (
      grid &&
      collectionOf({
        id,
        description: String(attributes.title),
        bbox: bboxOf(boundsOf(grid)),
        interval: [attributes.time_coverage_start, attributes.time_coverage_end].map(String),
        assets: { data: { href: `../../${folder}/data.zarr`, type: ZARR, roles: ['data'] } },
      })
    );
  });
  await updateRoot(store);
}
