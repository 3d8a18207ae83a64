// The unbiased relative difference between two maps, a tile at a time.
import {
  GLOBAL_ROWS,
  tileSize,
  tilesAcross,
  tilesDown,
  tileWindow,
  tilingFor,
  type MapGrid,
  type Window,
} from '@nearblue/core/grid';
import { rasterise, type Raster } from '@nearblue/reports/maps';
import { Regression, urd, type Line } from '@nearblue/science/statistics';
import type { Dataset } from '@nearblue/zarr';
import {
  countFlags,
  noneFlagged,
  readCells,
  type Cells,
  type Flagged,
  type Screening,
} from './flagged';

/** The difference lies between -2 and 2, and its quantiles are read from bins this many to the unit. */
const BINS_PER_UNIT = 10_000;
const SHOWN_BINS = 60;
const MAX_POINTS = 2000;

export interface Difference extends Line, Flagged {
  /** The cells in which both are above zero. */
  n: number;
  meanUrd: number;
  medianUrd: number;
  maurd: number;
  bias: number;
  rmsd: number;
  /** The central 99% of the differences. */
  histogram: { from: number; to: number; count: number }[];
}

export interface Mapped {
  difference: Difference;
  raster: Raster;
  points: { x: number; y: number }[];
}

type Side = readonly [Dataset, variable: string];

/** A window of a grid that is no finer than the product's. Each cell is the mean of those whose centres it holds, and has all their flags. */
async function readOnto(
  [dataset, variable]: Side,
  { resolution }: MapGrid,
  window: Window,
  screening: Screening,
): Promise<Cells> {
  const ratio = GLOBAL_ROWS[dataset.grid.resolution] / GLOBAL_ROWS[resolution];
  if (ratio === 1) return readCells(dataset, variable, window, screening);
  const edge = (coarse: number) => Math.ceil(coarse * ratio - 0.5);
  const [top, left] = [edge(window.top), edge(window.left)];
  const width = edge(window.left + window.width) - left;
  const height = edge(window.top + window.height) - top;
  const fine = await readCells(dataset, variable, { top, left, width, height }, screening);
  const flags = new Uint16Array(window.height * window.width);
  const values = Float32Array.from(flags, (_, cell) => {
    const [row, column] = [
      window.top + Math.floor(cell / window.width),
      window.left + (cell % window.width),
    ];
    let [total, count] = [0, 0];
    for (let y = edge(row) - top; y < edge(row + 1) - top; y++) {
      for (let x = edge(column) - left; x < edge(column + 1) - left; x++) {
        flags[cell] |= fine.flags[y * width + x];
        if (Number.isNaN(fine.values[y * width + x])) continue;
        total += fine.values[y * width + x];
        count++;
      }
    }
    return total / count;
  });
  return { values, flags };
}

/** The coarser of two grids, and of two alike the smaller. */
export function commonGrid(a: MapGrid, b: MapGrid): MapGrid {
  return (GLOBAL_ROWS[a.resolution] - GLOBAL_ROWS[b.resolution] ||
    a.height * a.width - b.height * b.width) <= 0
    ? a
    : b;
}

function distributionOf(bins: Uint32Array, n: number): Pick<Difference, 'medianUrd' | 'histogram'> {
  const binAt = (share: number) => {
    let passed = 0;
    return bins.findIndex((count) => (passed += count) >= share * n);
  };
  const valueOf = (bin: number) => (bin - 2 * BINS_PER_UNIT) / BINS_PER_UNIT;
  const [first, last] = [binAt(0.005), binAt(0.995)];
  const step = Math.ceil((last + 1 - first) / SHOWN_BINS);
  const histogram = Array.from({ length: Math.ceil((last + 1 - first) / step) }, (_, i) => {
    const from = first + i * step;
    return {
      from: valueOf(from - 0.5),
      to: valueOf(from + step - 0.5),
      count: bins.subarray(from, from + step).reduce((a, b) => a + b),
    };
  });
  return { medianUrd: valueOf((binAt(0.5) + binAt(0.5 + 0.25 / n)) / 2), histogram };
}

/** Whether a cell is above zero, or was left out for its flags. */
const takesPart = ({ values, flags }: Cells, cell: number) =>
  values[cell] > 0 || (Number.isNaN(values[cell]) && flags[cell] > 0);

/** A against B. Nothing, if they share no cell. */
export async function mapDifference(
  a: Side,
  b: Side,
  screening: Screening,
): Promise<Mapped | undefined> {
  const grid = commonGrid(a[0].grid, b[0].grid);
  const tiling = tilingFor(grid, 1);
  const tiles: [number, Float32Array][] = [];
  const [regression, bins] = [new Regression(), new Uint32Array(4 * BINS_PER_UNIT + 1)];
  const sums = { n: 0, urd: 0, absolute: 0, difference: 0, squares: 0 };
  const flagged = noneFlagged();
  let [points, stride] = [[] as Mapped['points'], 1];
  for (let tile = 0; tile < tilesAcross(tiling) * tilesDown(tiling); tile++) {
    const own = tileWindow(tiling, tile);
    const window = { ...own, top: grid.top + own.top, left: grid.left + own.left };
    const [y, x] = await Promise.all([a, b].map((side) => readOnto(side, grid, window, screening)));
    const [ys, xs] = [y.values, x.values];
    const [map, before] = [new Float32Array(tileSize(tiling)).fill(NaN), sums.n];
    for (let cell = 0; cell < xs.length; cell++) {
      if (takesPart(y, cell) && takesPart(x, cell))
        countFlags(flagged, y.flags[cell] | x.flags[cell]);
      const relative = urd(ys[cell], xs[cell]);
      if (Number.isNaN(relative)) continue;
      map[Math.floor(cell / own.width) * tiling.tileWidth + (cell % own.width)] = relative;
      bins[Math.round((relative + 2) * BINS_PER_UNIT)]++;
      regression.add(xs[cell], ys[cell]);
      sums.urd += relative;
      sums.absolute += Math.abs(relative);
      sums.difference += ys[cell] - xs[cell];
      sums.squares += (ys[cell] - xs[cell]) ** 2;
      if (sums.n++ % stride === 0) points.push({ x: xs[cell], y: ys[cell] });
      if (points.length === MAX_POINTS)
        [points, stride] = [points.filter((_, i) => i % 2 === 0), 2 * stride];
    }
    if (sums.n > before) tiles.push([tile, map]);
  }
  const { n } = sums;
  if (n === 0) return undefined;
  const means = {
    meanUrd: sums.urd / n,
    maurd: sums.absolute / n,
    bias: sums.difference / n,
    rmsd: Math.sqrt(sums.squares / n),
  };
  return {
    difference: { n, ...flagged, ...means, ...regression.line(), ...distributionOf(bins, n) },
    raster: await rasterise(tiling, () => tiles),
    points,
  };
}
