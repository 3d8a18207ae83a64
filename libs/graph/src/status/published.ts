import pMap from 'p-map';
import { InputError } from '@nearblue/core/errors';
import { VARIABLE_PREFIX } from '@nearblue/jobs';
import { readHead, type Head } from '@nearblue/publish';
import { readPointer, relocate, type Pointer, type Store } from '@nearblue/store';

export const RECORDS_AT_ONCE = 48;

/** What a product's folder is named by. A variable's composite goes by the variable's name. */
export interface Place {
  folder: string;
  product: string;
  sensor: string;
  grid: string;
  period: string;
}

export interface Filter {
  products?: readonly string[];
  sensor?: string;
  periods?: readonly string[];
}

export interface Published extends Place {
  key: string;
  pointer: Pointer;
  head: Head;
  /** Set where a backup has stood in for its pointer or its manifest. */
  damage?: string;
}

export type Unreadable = Place & { pointer?: Pointer; problem: string };

/** The product that a folder of that name holds. */
export const productIn = (name: string) => name.replace(VARIABLE_PREFIX, '');

/** Goes down by folders, since a listing of every chunk would take minutes. */
export async function listPlaces(store: Store, filter: Filter = {}): Promise<Place[]> {
  const levels: ((name: string) => boolean)[] = [
    (name) => filter.products?.includes(productIn(name)) ?? true,
    (name) => name === (filter.sensor ?? name),
    () => true,
    (name) => filter.periods?.includes(name) ?? true,
  ];
  let folders = ['products'];
  for (const takes of levels) {
    const below = await pMap(
      folders,
      async (folder) =>
        (await store.folders(folder)).filter(takes).map((name) => `${folder}/${name}`),
      { concurrency: RECORDS_AT_ONCE },
    );
    folders = below.flat();
  }
  return folders.map((folder) => {
    const [, product, sensor, grid, period] = folder.split('/');
    return { folder, product: productIn(product), sensor, grid, period };
  });
}

async function readPlace(whole: Store, place: Place): Promise<Published | Unreadable | undefined> {
  let damage: string | undefined;
  const store: Store = { ...whole, onDamage: ({ finding }) => (damage ??= finding) };
  let pointer: Pointer | undefined;
  try {
    pointer = await readPointer(store, place.folder);
    if (!pointer) return undefined;
    const version = { ...place, pointer, key: pointer.key };
    const head = await readHead(store, version);
    if (head) return { ...version, head: relocate(store, head, head.asked?.store), damage };
    return { ...version, problem: 'its manifest is missing. Run "nearblue reprocess" for it.' };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...place, pointer, problem: error.message };
  }
}

export async function listPublished(store: Store, filter?: Filter) {
  const places = await listPlaces(store, filter);
  const read = await pMap(places, (place) => readPlace(store, place), {
    concurrency: RECORDS_AT_ONCE,
  });
  return read.filter((one) => one !== undefined);
}
