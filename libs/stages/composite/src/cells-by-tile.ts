import { cellsOfBin, tilesAcross, type BinGrid, type Tiling } from '@nearblue/core/grid';

/** Cells of one tile, each with the slot of its bin. */
class Members {
  private count = 0;
  private allSlots = new Uint32Array(4096);
  private allCells = new Uint32Array(4096);

  add(slot: number, cell: number): void {
    if (this.count === this.allSlots.length)
      [this.allSlots, this.allCells] = [this.allSlots, this.allCells].map(doubled);
    this.allSlots[this.count] = slot;
    this.allCells[this.count++] = cell;
  }

  get slots(): Uint32Array {
    return this.allSlots.subarray(0, this.count);
  }

  get cells(): Uint32Array {
    return this.allCells.subarray(0, this.count);
  }
}

function doubled(values: Uint32Array) {
  const longer = new Uint32Array(2 * values.length);
  longer.set(values);
  return longer;
}

/** The map cells whose centres lie in some slots' bins. Slot `i` is the bin `numbers[i]`. */
export function cellsByTile(
  grid: BinGrid,
  numbers: ArrayLike<number>,
  slots: Uint32Array,
  tiling: Tiling,
): Map<number, Members> {
  const { tileHeight, tileWidth } = tiling;
  const [across, visitCells] = [tilesAcross(tiling), cellsOfBin(grid, tiling.grid)];
  const tiles = new Map<number, Members>();
  // The last cell's tile, which is nearly always the next one's.
  const last = { top: -tileHeight, left: 0, members: new Members() };
  const moveTo = (row: number, column: number) => {
    const tile = Math.floor(row / tileHeight) * across + Math.floor(column / tileWidth);
    last.top = row - (row % tileHeight);
    last.left = column - (column % tileWidth);
    last.members = tiles.get(tile) ?? new Members();
    tiles.set(tile, last.members);
  };
  let slot = 0;
  const place = (row: number, column: number) => {
    const { top, left } = last;
    if (row < top || row >= top + tileHeight || column < left || column >= left + tileWidth)
      moveTo(row, column);
    last.members.add(slot, (row - last.top) * tileWidth + column - last.left);
  };
  for (let i = 0; i < slots.length; i++) {
    slot = slots[i];
    visitCells(numbers[slot], place);
  }
  return tiles;
}
