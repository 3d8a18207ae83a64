import { EMPTY_FLAGS, emptyValues, FLAGS, type Flags, type Retrieved } from '@nearblue/product';

export type TileArray = [name: string, values: Float32Array | Flags];

/** Gathers packed results into a tile's arrays. */
export interface TileResults {
  add(cells: Uint32Array, results: Retrieved): void;
  /** Call it once. */
  finish(): TileArray[];
}

export const noObservations = (size: number, wide: boolean): Flags =>
  new (wide ? Uint16Array : Uint8Array)(size).fill(FLAGS.no_observation);

function spread(packed: Float32Array, cells: Uint32Array, flags: Flags, tile: Float32Array): void {
  for (let i = 0; i < cells.length; i++) if (!(flags[i] & EMPTY_FLAGS)) tile[cells[i]] = packed[i];
}

/** For a tile whose cells each have one result. */
export class TileSingle implements TileResults {
  private readonly values = new Map<string, Float32Array>();
  private readonly flags: Flags;

  /** It takes its arrays from `spare` while there are any. */
  constructor(
    private readonly size: number,
    wideFlags: boolean,
    private readonly spare: Float32Array[],
  ) {
    this.flags = noObservations(size, wideFlags);
  }

  add(cells: Uint32Array, { values, flags }: Retrieved): void {
    for (const [name, packed] of Object.entries(values)) {
      const tile = this.values.get(name) ?? this.spare.pop()?.fill(NaN) ?? emptyValues(this.size);
      this.values.set(name, tile);
      spread(packed, cells, flags, tile);
    }
    for (let i = 0; i < cells.length; i++) this.flags[cells[i]] = flags[i];
  }

  finish(): TileArray[] {
    return [...this.values, ['flags', this.flags]];
  }
}
