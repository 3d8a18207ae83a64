// A finished product, read by its own metadata as any other program would read it.
import { InputError } from '@nearblue/core/errors';
import { GLOBAL_ROWS, RESOLUTIONS, type MapGrid, type Window } from '@nearblue/core/grid';
import type { AttributeValue } from '@nearblue/jobs';
import type { Store } from '@nearblue/store';
import {
  isMap,
  storedArray,
  type ArrayMetadata,
  type SeekableArray,
  type StoredArray,
} from './arrays';
import { checkedZarr } from './checked';

type Attributes = Partial<Record<string, AttributeValue>>;

interface Root {
  attributes?: Attributes;
  consolidated_metadata?: { metadata: Record<string, ArrayMetadata> };
}

export interface Dataset {
  attributes: Attributes;
  grid: MapGrid;
  /** Every array, with the coordinates. */
  arrays: SeekableArray[];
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

/** What the consolidated metadata lists, with no chunk read. There are no arrays where it is missing. */
export async function openArrays(whole: Store, folder: string) {
  const store = await checkedZarr(whole, folder);
  const { attributes = {}, consolidated_metadata: { metadata } = { metadata: {} } } = await rootOf(
    store,
    folder,
  );
  const arrays = Object.entries(metadata).map(([name, array]) =>
    storedArray(store, folder, name, array),
  );
  return { attributes, arrays };
}

const chunksOver = (start: number, length: number, size: number) => {
  const first = Math.floor(start / size);
  return Array.from({ length: Math.ceil((start + length) / size) - first }, (_, i) => first + i);
};

/** Copies a window of a map into `values`, in which `placeOf` says where a cell of the map goes. */
async function copyWindow(
  array: SeekableArray,
  { top, left, height, width }: Window,
  placeOf: (row: number, column: number) => number,
  values: Float32Array,
): Promise<void> {
  const [, rows, columns] = array.chunkShape;
  for (const down of chunksOver(top, height, rows)) {
    const copy = async (across: number) => {
      const chunk = await array.chunk([0, down, across]);
      const west = Math.max(left, across * columns);
      const length = Math.min(left + width, (across + 1) * columns) - west;
      const south = Math.min(top + height, (down + 1) * rows);
      for (let row = Math.max(top, down * rows); row < south; row++) {
        const [from, to] = [(row % rows) * columns + (west % columns), placeOf(row, west)];
        if (chunk) values.set(chunk.subarray(from, from + length), to);
        else values.fill(array.fill, to, to + length);
      }
    };
    await Promise.all(chunksOver(left, width, columns).map(copy));
  }
}

/** Nothing, where the folder is not a Zarr store that nearblue wrote. */
export async function openDataset(store: Store, folder: string): Promise<Dataset | undefined> {
  const { attributes, arrays } = await openArrays(store, folder);
  const resolution = RESOLUTIONS.find((name) => name === attributes.resolution);
  if (!resolution || !attributes.nearblue_format_version) return undefined;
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
      const array = arrays.find(({ name }) => name === variable);
      if (!array) throw new Error(`${store.locate(folder)} has no variable ${variable}`);
      if (array.chunkShape.length !== 3 || array.chunkShape[0] * array.shape[0] > 1)
        throw new InputError(
          `${store.locate(folder)} is not the map of one period. For a record, use "nearblue trend" or "nearblue extract".`,
        );
      const values = new Float32Array(height * width).fill(NaN);
      const [north, south] = [
        Math.max(top, grid.top),
        Math.min(top + height, grid.top + grid.height),
      ];
      // Columns run on past the date line, so the two may meet a turn apart.
      for (const own of [-2, 0, 2].map((turn) => grid.left + turn * rows)) {
        const [west, east] = [Math.max(left, own), Math.min(left + width, own + grid.width)];
        if (north >= south || west >= east) continue;
        const part = { top: north - grid.top, left: west - own };
        await copyWindow(
          array,
          { ...part, height: south - north, width: east - west },
          (row, column) => (row + grid.top - top) * width + column + own - left,
          values,
        );
      }
      return values;
    },
  };
}
