import { EMPTY_FLAGS, FLAGS, type Flags, type Retrieved } from '@nearblue/product';

export type TileArray = [name: string, values: Float32Array | Flags];

/** Gathers packed results into a tile's arrays. */
export interface TileResults {
  add(cells: Uint32Array, results: Retrieved): void;
  /** Call it once. An array lasts until the next is asked for. */
  finish(): Iterable<TileArray>;
}

export const noObservations = (size: number, wide: boolean): Flags =>
  new (wide ? Uint16Array : Uint8Array)(size).fill(FLAGS.no_observation);

function spread(packed: Float32Array, cells: Uint32Array, flags: Flags, tile: Float32Array): void {
  for (let i = 0; i < cells.length; i++) tile[cells[i]] = flags[i] & EMPTY_FLAGS ? NaN : packed[i];
}

/** Spreads one set of packed results over a tile, a variable at a time through one array. */
export class TileSingle implements TileResults {
  private added?: { cells: Uint32Array; results: Retrieved };

  constructor(
    private readonly size: number,
    private readonly wideFlags = false,
  ) {}

  add(cells: Uint32Array, results: Retrieved): void {
    this.added = { cells, results };
  }

  *finish(): Generator<TileArray> {
    if (!this.added) return;
    const { cells, results } = this.added;
    const tile = new Float32Array(this.size).fill(NaN);
    for (const [name, packed] of Object.entries(results.values)) {
      spread(packed, cells, results.flags, tile);
      yield [name, tile];
    }
    const flags = noObservations(this.size, this.wideFlags);
    for (let i = 0; i < cells.length; i++) flags[cells[i]] = results.flags[i];
    yield ['flags', flags];
  }
}
