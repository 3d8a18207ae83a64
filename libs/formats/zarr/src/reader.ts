// A finished product, read by its own metadata as any other program would read it.
import { GLOBAL_ROWS, RESOLUTIONS, type MapGrid, type Window } from '@nearblue/core/grid';
import type { AttributeValue } from '@nearblue/jobs';
import type { Store } from '@nearblue/store';
import * as zarr from 'zarrita';
import { isMap, storedArray, type ArrayMetadata, type StoredArray } from './arrays';
import { zarrLocation } from './dataset';

type Attributes = Partial<Record<string, AttributeValue>>;

interface Root {
  attributes?: Attributes;
  consolidated_metadata?: { metadata: Record<string, ArrayMetadata> };
}

export interface Dataset {
  attributes: Attributes;
  grid: MapGrid;
  /** Every array, with the coordinates. */
  arrays: StoredArray[];
  /** The units of each map of values. Counts and flags are left out. */
  variables: ReadonlyMap<string, string>;
  /** A window of the global grid, with NaN wherever the product has nothing. */
  read(variable: string, window: Window): Promise<Float32Array>;
}

async function rootOf(store: Store, folder: string): Promise<Root> {
  const bytes = await store.get(`${folder}/zarr.json`);
  try {
    return (JSON.parse(Buffer.from(bytes ?? []).toString()) as Root | null) ?? {};
  } catch {
    return {};
  }
}

/** An axis is one chunk. */
async function axisOf(arrays: readonly StoredArray[], name: string) {
  const first = await arrays
    .find((array) => array.name === name)
    ?.chunks()
    .next();
  return first?.done === false ? first.value.values : undefined;
}

/** The objects of a Zarr store, less the hidden files that file browsers leave. */
export async function listObjects(store: Store, folder: string): Promise<string[]> {
  return (await store.list(folder)).filter((key) => !key.includes('/.'));
}

/** What the consolidated metadata lists, with no chunk read. There are no arrays where it is missing. */
export async function openArrays(store: Store, folder: string) {
  const { attributes = {}, consolidated_metadata: { metadata } = { metadata: {} } } = await rootOf(
    store,
    folder,
  );
  const arrays = Object.entries(metadata).map(([name, array]) =>
    storedArray(store, folder, name, array),
  );
  return { attributes, arrays };
}

/** Nothing, where the folder is not a Zarr store that nearblue wrote. */
export async function openDataset(store: Store, folder: string): Promise<Dataset | undefined> {
  const { attributes, arrays } = await openArrays(store, folder);
  const resolution = RESOLUTIONS.find((name) => name === attributes.resolution);
  if (!resolution || !attributes.nearblue_format_version) return undefined;
  const open = (name: string) =>
    zarr.open.v3(zarrLocation(store, folder).resolve(name), { kind: 'array' });
  const [lat, lon] = await Promise.all(['lat', 'lon'].map((name) => axisOf(arrays, name)));
  if (!lat || !lon) return undefined;
  const rows = GLOBAL_ROWS[resolution];
  const grid = {
    resolution,
    top: Math.floor(((90 - lat[0]) * rows) / 180),
    left: Math.floor(((lon[0] + 180) * rows) / 180),
    height: lat.length,
    width: lon.length,
  };
  const maps = arrays.filter((array) => isMap(array) && array.type === 'float32');
  return {
    attributes,
    grid,
    arrays,
    variables: new Map(maps.map(({ name, attributes: { units = '' } }) => [name, String(units)])),
    async read(variable, { top, left, height, width }) {
      const array = await open(variable);
      const values = new Float32Array(height * width).fill(NaN);
      const [north, south] = [
        Math.max(top, grid.top),
        Math.min(top + height, grid.top + grid.height),
      ];
      // Columns run on past the date line, so the two may meet a turn apart.
      for (const own of [-2, 0, 2].map((turn) => grid.left + turn * rows)) {
        const [west, east] = [Math.max(left, own), Math.min(left + width, own + grid.width)];
        if (north >= south || west >= east) continue;
        const part = (
          await zarr.get(array, [
            0,
            zarr.slice(north - grid.top, south - grid.top),
            zarr.slice(west - own, east - own),
          ])
        ).data as Float32Array;
        for (let row = north; row < south; row++)
          values.set(
            part.subarray((row - north) * (east - west), (row - north + 1) * (east - west)),
            (row - top) * width + west - left,
          );
      }
      return values;
    },
  };
}
