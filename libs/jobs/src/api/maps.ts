import type { MapGrid } from '@nearblue/core/grid';

/** What a product's folder is named by. A simulated product's grid ends in `_simulated`. */
export interface MapPlace {
  product: string;
  sensor: string;
  grid: string;
  period: string;
}

/** Every published product, in time order. */
export interface MapList {
  places: MapPlace[];
  /** The products that make a good first view, the best first. */
  preferred: string[];
}

export interface MapLayer {
  name: string;
  title: string;
  units?: string;
  /** Whether the field draws it on a logarithmic scale. */
  log: boolean;
  /** Of flags. With `bits`, a cell may have several at once. */
  meanings?: { value: number; meaning: string }[];
  bits?: boolean;
  /** What an empty cell holds, where that is not NaN. Tiles have NaN in its place. */
  fill?: number;
  /** The variable that says where this one is doubtful. */
  flags?: string;
}

/** A tile may hold only the cells that have no flag, or only those that have one. */
export type Cells = 'good' | 'flagged';

export interface MapVersion {
  key: string;
  createdAt: string;
  role?: 'published' | 'previous';
  models: Record<string, string>;
}

/** What drawing a map takes. */
export interface MapData
  extends Pick<MapVersion, 'key' | 'role'>, Pick<MapPlace, 'sensor' | 'grid'> {
  simulated: boolean;
  cells: MapGrid;
  /** The corner and size of the map, and of a whole tile, in cells. */
  shape: { west: number; north: number; stepDeg: number; width: number; height: number };
  tiles: { width: number; height: number; topLevel: number; stamp: string };
  variables: MapLayer[];
  /** The variable to show first. */
  pictured: string;
  /** Below `path` are its `tile` and its `cell`, which take `params`. */
  route: { path: string; params: Partial<Record<string, string>> };
  /** Its Zarr store, and the address of an S3 server that is not Amazon's. */
  path: string;
  endpoint?: string;
}

/** One stored version of a product. */
export interface MapProduct extends MapPlace, MapVersion, MapData {
  title: string;
  /** Every complete version in its folder, newest first. */
  versions: MapVersion[];
  publishedAt?: string;
  days: string[];
  algorithmVersion: number;
  nearblueVersion: string;
  files: { used: number; failed: number };
  /** What kind of files it was made of, and where they were. */
  madeOf: string;
  source: string;
}

/** One cell as the Zarr holds it, with null for NaN. `lat` and `lon` are its centre. */
export interface MapCell {
  lat: number;
  lon: number;
  row: number;
  column: number;
  values: Partial<Record<string, number | null>>;
}
