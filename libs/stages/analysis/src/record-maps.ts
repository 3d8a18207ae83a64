// The maps of a record or of its trends, at one step in time.
import { InputError } from '@nearblue/core/errors';
import { memo } from '@nearblue/core/memo';
import {
  sliceOf,
  tilesOf,
  valuesAt,
  type CellIndex,
  type TileRequest,
} from '@nearblue/publish/tiles';
import type { Store } from '@nearblue/store';
import { isMap } from '@nearblue/zarr';
import { openIn, type Opened } from './products';

export interface Slice {
  /** That of a record's product, or of its trends. */
  folder: string;
  /** Changes with the values. */
  content: string;
  /** Left out, it is the maps that have only latitude and longitude. */
  index?: { dimension: string; at: number };
}

/** A view asks for many tiles and cells at once, and they share the lists of checksums. */
const datasets = memo<Opened | undefined>({ most: 4, forMs: 20_000 });

export async function mapsIn(store: Store, { folder, content, index }: Slice) {
  const opened = await datasets(`${store.locate(folder)} ${content}`, () => openIn(store, folder));
  if (!opened) throw new InputError(`${store.locate(folder)} is gone. Load the page again.`);
  const maps = opened.arrays
    .filter((array) => isMap(array) && array.dimensions[0] === (index?.dimension ?? 'lat'))
    .map((array) => sliceOf(array, index?.at ?? 0));
  return { opened, maps };
}

export const recordTiles = async (store: Store, request: Slice & TileRequest) =>
  tilesOf((await mapsIn(store, request)).maps, request);

export async function recordCell(store: Store, request: Slice & CellIndex) {
  const id = JSON.stringify([store.locate(request.folder), request.content, request.index]);
  return valuesAt((await mapsIn(store, request)).maps, id, request);
}
