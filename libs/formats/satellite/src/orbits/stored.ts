// An orbit's screened pixels, as the store keeps them. They hold no model.
import { getColumns, keepRows, putColumns } from '@nearblue/store/fields';
import type { Day } from '@nearblue/core/periods';
import type { Pixels } from '@nearblue/product';
import { getCached, putRecord, type Store } from '@nearblue/store';
import type { Orbit } from './read';

export interface StoredBlock {
  key: string;
  days: Day[];
  /** The latitudes of its footprints' farthest corners, and the height of the tallest. */
  south: number;
  north: number;
  tallestDeg: number;
}

export interface StoredOrbit extends Pick<Orbit, 'simulated' | 'real' | 'given'> {
  /** A hash of its files' contents, and of how they were read. */
  id: string;
  blocks: StoredBlock[];
  /** By day, how many pixels were kept, and how many were left out for each reason. */
  counts: Partial<Record<Day, Record<string, number>>>;
}

export const KEPT = 'kept';

const folderOf = (id: string) => `spectra/${id}`;
const recordKey = (id: string) => `${folderOf(id)}/orbit.json`;

export async function putBlock(
  store: Store,
  id: string,
  index: number,
  pixels: Pixels,
): Promise<StoredBlock> {
  const key = `${folderOf(id)}/${index}.fields`;
  await putColumns(store, key, pixels);
  const block = { key, days: [...new Set(pixels.day)], south: 90, north: -90, tallestDeg: 0 };
  const [a, b, c, d] = pixels.cornerLat;
  for (let i = 0; i < a.length; i++) {
    const [south, north] = [Math.min(a[i], b[i], c[i], d[i]), Math.max(a[i], b[i], c[i], d[i])];
    block.south = Math.min(block.south, south);
    block.north = Math.max(block.north, north);
    block.tallestDeg = Math.max(block.tallestDeg, north - south);
  }
  return block;
}

/** It is written after the blocks, and so marks them complete. */
export const putOrbit = (store: Store, orbit: StoredOrbit) =>
  putRecord(store, recordKey(orbit.id), orbit);

/** Nothing, unless it is there whole. */
export async function getOrbit(store: Store, id: string): Promise<StoredOrbit | undefined> {
  const orbit = await getCached<StoredOrbit>(store, recordKey(id));
  const present = new Set(orbit && (await store.list(folderOf(id))));
  return orbit?.blocks.every(({ key }) => present.has(key)) ? orbit : undefined;
}

/** A day's pixels, from those of its blocks that reach between two latitudes. */
export async function* pixelsOf(
  store: Store,
  { day, blocks }: { day: Day; blocks: readonly StoredBlock[] },
  { south, north }: { south: number; north: number },
): AsyncGenerator<Pixels> {
  for (const block of blocks) {
    if (block.north < south || block.south > north) continue;
    const pixels = await getColumns<Pixels>(store, block.key);
    const reach = block.tallestDeg;
    yield keepRows(
      pixels,
      (i) =>
        pixels.day[i] === day && pixels.lat[i] + reach >= south && pixels.lat[i] - reach <= north,
    );
  }
}
