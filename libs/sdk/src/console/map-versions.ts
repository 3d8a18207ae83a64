// Finds what a request names. Each name is looked up in a listing, so none can lead elsewhere.
import { KEY } from '@nearblue/graph/cleanup';
import { listPlaces, listPublished } from '@nearblue/graph/status';
import type { Version } from '@nearblue/jobs';
import type { MapList, MapPlace, MapVersion } from '@nearblue/jobs/api';
import { MAIN_PRODUCT, REFLECTANCE } from '@nearblue/products';
import { readHead, type Head } from '@nearblue/publish';
import { readPointer, type Pointer, type Store } from '@nearblue/store';
import { NotFoundError } from './errors';

export interface Found extends MapPlace, Version {
  head: Head;
  pointer?: Pointer;
  /** Those of every version in the folder, complete or not. */
  keys: string[];
}

export async function listMaps(store: Store): Promise<MapList> {
  const firstDay = ({ head }: { head: Head }) => head.days[0].slice(0, 10);
  const places = (await listPublished(store))
    .filter((one) => 'head' in one)
    .sort((a, b) => firstDay(a).localeCompare(firstDay(b)) || a.period.localeCompare(b.period))
    .map(({ product, sensor, grid, period }) => ({ product, sensor, grid, period }));
  return { places, preferred: [MAIN_PRODUCT, REFLECTANCE] };
}

/** `version` is a key, `published` or `previous`. */
export async function findVersion(
  store: Store,
  { product, sensor, grid, period, version }: MapPlace & { version: string },
): Promise<Found> {
  const name = `${product} of ${sensor} for ${period}`;
  const places = await listPlaces(store, { products: [product], sensor, periods: [period] });
  const place = places.find((one) => one.grid === grid);
  if (!place) {
    const others = places.map((one) => one.grid).join(', ');
    throw new NotFoundError(
      others
        ? `The store has ${name} on the grid ${others}, but not on ${grid}.`
        : `The store has no ${name}. Choose another, or start a run for it.`,
    );
  }
  const [pointer, folders] = await Promise.all([
    readPointer(store, place.folder),
    store.folders(place.folder),
  ]);
  const keys = folders.filter((folder) => KEY.test(folder));
  const key = keys.find((one) => one === version || roleOf(one, pointer) === version);
  const head = key && (await readHead(store, { ...place, key }));
  if (head) return { ...place, key, head, pointer, keys };
  throw new NotFoundError(
    version === 'published'
      ? `No version of ${name} is published. Start a run for it.`
      : `The store has no ${KEY.test(version) ? `version ${version}` : `${version} version`} of ${name}. Choose one that it has.`,
  );
}

export const roleOf = (key: string, pointer?: Pointer): MapVersion['role'] =>
  key === pointer?.key ? 'published' : key === pointer?.previous ? 'previous' : undefined;

export async function versionsBeside(store: Store, { folder, keys, pointer }: Found) {
  const read = async (key: string): Promise<MapVersion[]> => {
    // A damaged version must not hide the others.
    const head = await readHead(store, { folder, key }).catch(() => undefined);
    if (!head) return [];
    return [{ key, createdAt: head.createdAt, role: roleOf(key, pointer), models: head.models }];
  };
  const versions = (await Promise.all(keys.map(read))).flat();
  return versions.sort((a, b) => b.createdAt.localeCompare(a.createdAt));
}
