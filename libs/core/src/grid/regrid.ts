import { GLOBAL_ROWS, latitudes, longitudes, stepDeg, type MapGrid } from './map-grid';
import { binAt, binCentre, binGrid, rowOfBin, type BinGrid } from './sinusoidal';

type Visit = (row: number, column: number) => void;

/** Of `cells` equal cells along a line, the first whose centre is at or past `part / parts`. */
const firstCentreFrom = (part: number, parts: number, cells: number) =>
  Math.ceil((2 * cells * part - parts) / (2 * parts)) | 0;

/**
 * A function that visits the map cells whose centres lie in a bin. A bin finer than the map first
 * goes to the map-sized bin that holds its centre, so that coarsening loses no observation.
 */
export function cellsOfBin(bins: BinGrid, map: MapGrid): (bin: number, visit: Visit) => void {
  const rows = GLOBAL_ROWS[map.resolution];
  const columns = 2 * rows;
  if (bins.rows > rows) {
    const coarse = binGrid(rows);
    const cellsOfCoarse = cellsOfBin(coarse, map);
    return (bin, visit) => {
      const { lat, lon } = binCentre(bins, bin);
      cellsOfCoarse(binAt(coarse, lat, lon), visit);
    };
  }
  let binRow = 0;
  return (bin, visit) => {
    if (bin < bins.firstBin[binRow] || bin >= bins.firstBin[binRow + 1])
      binRow = rowOfBin(bins, bin);
    const inRow = bin - bins.firstBin[binRow];
    const west = firstCentreFrom(inRow, bins.binsInRow[binRow], columns);
    const east = firstCentreFrom(inRow + 1, bins.binsInRow[binRow], columns);
    const north = firstCentreFrom(binRow + 1, bins.rows, rows);
    for (let up = firstCentreFrom(binRow, bins.rows, rows); up < north; up++) {
      const row = rows - 1 - up - map.top;
      if (row < 0 || row >= map.height) continue;
      for (let across = west; across < east; across++) {
        const column = (across - map.left + columns) % columns;
        if (column < map.width) visit(row, column);
      }
    }
  };
}

/** Evenly spaced cell centres, in degrees. The step is negative when they fall. */
export interface Axis {
  first: number;
  step: number;
  length: number;
}

/** Which cell of a file's axis feeds which cell of the map's. */
export interface Link {
  source: number;
  target: number;
}

export interface AxisLinks {
  links: Link[];
  /** Whether several of the file's cells feed one of the map's. */
  averages: boolean;
}

/** The cell of an axis that holds a coordinate, or -1. */
function cellAt({ first, step, length }: Axis, degrees: number, wraps: boolean): number {
  const turn = 360 / Math.abs(step);
  // Files hold float32 coordinates. The nudge sends a centre that lies on an edge the same way always.
  let position = (degrees - first) / step + 0.5 + 0.002;
  if (wraps) position -= turn * Math.floor(position / turn);
  return position >= 0 && position < length ? Math.floor(position) : -1;
}

function linkAxis(source: Axis, target: Axis, wraps: boolean): AxisLinks {
  const averages = Math.abs(source.step) < 0.99 * Math.abs(target.step);
  const [from, to] = averages ? [source, target] : [target, source];
  const links: Link[] = [];
  for (let i = 0; i < from.length; i++) {
    const j = cellAt(to, from.first + i * from.step, wraps);
    if (j >= 0) links.push(averages ? { source: i, target: j } : { source: j, target: i });
  }
  return { links, averages };
}

/**
 * Links a mapped file's rows and columns to the map's. Each map cell takes the file's cell that
 * holds its centre, or, where the file is finer, all the cells whose centres it holds.
 */
export function linkGrids(
  lat: Axis,
  lon: Axis,
  map: MapGrid,
): { rows: AxisLinks; columns: AxisLinks } {
  const step = stepDeg(map);
  return {
    rows: linkAxis(lat, { first: latitudes(map)[0], step: -step, length: map.height }, false),
    columns: linkAxis(lon, { first: longitudes(map)[0], step, length: map.width }, true),
  };
}
