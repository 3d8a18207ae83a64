/** NASA's integerised sinusoidal grid. Row 0 is at the south pole, and bins count from 1. */
export interface BinGrid {
  rows: number;
  binsInRow: Uint32Array;
  /** The first bin of each row, then one past the last bin of all. */
  firstBin: Uint32Array;
}

/** Above this, bin numbers no longer fit 32 bits. */
export const MAX_BIN_ROWS = 34_560;

export function binGrid(rows: number): BinGrid {
  const binsInRow = new Uint32Array(rows);
  const firstBin = new Uint32Array(rows + 1);
  firstBin[0] = 1;
  for (let row = 0; row < rows; row++) {
    const latitude = ((row + 0.5) * 180) / rows - 90;
    binsInRow[row] = Math.floor(2 * rows * Math.cos((latitude * Math.PI) / 180) + 0.5);
    firstBin[row + 1] = firstBin[row] + binsInRow[row];
  }
  return { rows, binsInRow, firstBin };
}

/** The bin that holds a point. Longitude runs from -180 to 180. */
export function binAt({ rows, binsInRow, firstBin }: BinGrid, lat: number, lon: number): number {
  const row = Math.min(rows - 1, Math.floor(((lat + 90) * rows) / 180));
  const count = binsInRow[row];
  return firstBin[row] + Math.min(count - 1, Math.floor(((lon + 180) * count) / 360));
}

export function rowOfBin({ rows, firstBin }: BinGrid, bin: number): number {
  let low = 0;
  let high = rows - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (firstBin[middle] <= bin) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function binCentre(grid: BinGrid, bin: number): { lat: number; lon: number } {
  const row = rowOfBin(grid, bin);
  return {
    lat: ((row + 0.5) * 180) / grid.rows - 90,
    lon: (360 * (bin - grid.firstBin[row] + 0.5)) / grid.binsInRow[row] - 180,
  };
}
