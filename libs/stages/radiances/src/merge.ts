// One row of tiles: the values from radiances, and the standard retrieval over them.
import { findProduct } from '@nearblue/products';
import {
  GLOBAL_ROWS,
  tileSize,
  tilesInRow,
  tileWindow,
  type Tiling,
  type Window,
} from '@nearblue/core/grid';
import type { RadianceOutput, Written } from '@nearblue/jobs';
import { FLAGS } from '@nearblue/product';
import type { Store } from '@nearblue/store';
import { openTileWriter, type TileValues } from '@nearblue/zarr';
import { aloneName, SOURCES } from './describe';
import { openMaps } from './stored';

/** A row of tiles, as a window of the global grid with so many rows. */
export interface Zone extends Window {
  rows: number;
  tileRow: number;
}

/** For each cell of a zone. A value is NaN where `ndays` is 0. */
export interface FromRadiances {
  values: Float32Array[];
  ndays: Int32Array;
  flags: Uint8Array;
}

export const targetsOf = ({ product, options }: RadianceOutput) =>
  findProduct(product).variables([], options);

export function zoneOf({ grid, tileHeight }: Tiling, tileRow: number): Zone {
  const [top, rows] = [tileRow * tileHeight, GLOBAL_ROWS[grid.resolution]];
  return {
    ...grid,
    rows,
    tileRow,
    top: grid.top + top,
    height: Math.min(tileHeight, grid.height - top),
  };
}

export function emptySums({ height, width }: Zone, variables: number): FromRadiances {
  const values = Array.from({ length: variables }, () => new Float32Array(height * width));
  return { values, ndays: new Int32Array(height * width), flags: new Uint8Array(height * width) };
}

/** A cell takes all its values from one source. */
export function merged(own: FromRadiances, standard: readonly Float32Array[]) {
  const values = own.values.map((column) => column.slice());
  const [source, flags] = [new Uint8Array(own.flags.length), new Uint8Array(own.flags.length)];
  for (let cell = 0; cell < source.length; cell++) {
    if (own.ndays[cell] > 0) {
      source[cell] = SOURCES.from_radiances;
      flags[cell] = own.flags[cell] & FLAGS.outside_training_range;
    }
    for (let v = 0; v < standard.length; v++)
      if (!Number.isNaN(standard[v][cell])) source[cell] = SOURCES.standard_retrieval;
    if (source[cell] === SOURCES.standard_retrieval)
      for (let v = 0; v < standard.length; v++) values[v][cell] = standard[v][cell];
    else if (source[cell] === SOURCES.empty)
      flags[cell] = own.flags[cell] & FLAGS.non_physical || FLAGS.no_observation;
  }
  return { values, source, flags };
}

function tileOf(whole: TileValues, tiling: Tiling, tile: number, fill: number): TileValues {
  const { left, height, width } = tileWindow(tiling, tile);
  const values = new (whole.constructor as new (length: number) => TileValues)(
    tileSize(tiling),
  ).fill(fill);
  for (let row = 0, from = left; row < height; row++, from += tiling.grid.width)
    values.set(whole.subarray(from, from + width), row * tiling.tileWidth);
  return values;
}

export async function writeZone(
  store: Store,
  output: RadianceOutput,
  zone: Zone,
  own: FromRadiances,
): Promise<Written> {
  const [{ tiling, standard }, targets] = [output, targetsOf(output)];
  const maps = standard && (await openMaps(store, standard.folder));
  const { values, source, flags } = merged(
    own,
    await Promise.all(maps ? targets.map(({ name }) => maps.read(name, zone)) : []),
  );
  const arrays: Record<string, TileValues> = { source, flags, ndays: own.ndays };
  targets.forEach((target, t) => {
    arrays[target.name] = values[t];
    arrays[aloneName(target)] = own.values[t];
  });
  const writer = openTileWriter(store, output);
  for (const tile of tilesInRow(tiling, zone.tileRow))
    for (const { name, fill = NaN } of output.variables)
      await writer.write(name, tile, tileOf(arrays[name], tiling, tile, fill));
  return writer.written;
}
