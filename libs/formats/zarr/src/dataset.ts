import { tilesAcross, tileWindow, type Tiling } from '@nearblue/grid';
import type { MapVariable } from '@nearblue/jobs';
import type { Store } from '@nearblue/store';
import * as zarr from 'zarrita';
import { round } from './precision';

export type TileValues = Float32Array | Int32Array | Uint8Array | Uint16Array;

/** One map variable, read and written a tile at a time. Tiles are padded to the full tile size. */
export interface MapArray {
  /** Stores a tile, rounded in place to the variable's precision. Says whether it held any data. */
  write(tile: number, values: TileValues): Promise<boolean>;
  /** Nothing, where the tile holds no data. */
  read(tile: number): Promise<TileValues | undefined>;
  /** The tiles that hold data. */
  tiles(): Promise<number[]>;
}

export const CODECS = [
  { name: 'bytes', configuration: { endian: 'little' } },
  { name: 'zstd', configuration: { level: 1, checksum: false } },
];

const fillOf = ({ fill }: MapVariable) => fill ?? NaN;

/**
 * The view of a store that zarrita writes through. Metadata stays in `metadata`, to be stored once
 * the chunks are complete, so that a store under construction cannot be opened.
 */
export function zarrLocation(
  store: Store,
  folder: string,
  metadata = new Map<string, Uint8Array>(),
) {
  return zarr.root({
    get: (path: string) => store.get(folder + path),
    async set(path: string, bytes: Uint8Array) {
      if (path.endsWith('/zarr.json')) metadata.set(path, bytes);
      else await store.put(folder + path, bytes);
    },
  });
}

export function createMapArray(
  root: ReturnType<typeof zarrLocation>,
  tiling: Tiling,
  variable: MapVariable,
) {
  return zarr.create(root.resolve(variable.name), {
    shape: [1, tiling.grid.height, tiling.grid.width],
    chunkShape: [1, tiling.tileHeight, tiling.tileWidth],
    dimensionNames: ['time', 'lat', 'lon'],
    dtype: variable.type,
    fillValue: fillOf(variable),
    codecs: CODECS,
    attributes: { ...variable.attributes, grid_mapping: 'crs' },
  });
}

function holdsData(values: TileValues, fill: number): boolean {
  return Number.isNaN(fill)
    ? values.some((value) => !Number.isNaN(value))
    : values.some((value) => value !== fill);
}

export async function openMapArray(
  store: Store,
  folder: string,
  tiling: Tiling,
  variable: MapVariable,
): Promise<MapArray> {
  const array = await createMapArray(zarrLocation(store, folder), tiling, variable);
  const coordinates = (tile: number) => [
    0,
    Math.floor(tile / tilesAcross(tiling)),
    tile % tilesAcross(tiling),
  ];
  return {
    async write(tile, values) {
      if (!holdsData(values, fillOf(variable))) return false;
      if (values instanceof Float32Array) round(values, variable.attributes.units);
      const { top, left, height, width } = tileWindow(tiling, tile);
      const selection = [0, zarr.slice(top, top + height), zarr.slice(left, left + width)];
      await zarr.set(array, selection, {
        data: values,
        shape: [height, width],
        stride: [tiling.tileWidth, 1],
      });
      return true;
    },
    async tiles() {
      const keys = await store.list(`${folder}/${variable.name}/c/0`);
      const places = keys.map((key) => key.split('/').slice(-2).map(Number));
      return places
        .map(([row, column]) => row * tilesAcross(tiling) + column)
        .filter(Number.isInteger);
    },
    async read(tile) {
      // zarrita would make up a chunk of fill values for a missing one.
      if (!(await store.has(`${folder}/${variable.name}/c/${coordinates(tile).join('/')}`)))
        return undefined;
      return (await array.getChunk(coordinates(tile))).data;
    },
  };
}
