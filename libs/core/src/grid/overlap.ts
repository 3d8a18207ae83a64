// How much of each cell of a global grid a footprint covers. Edges are straight in latitude and longitude.
const RADIANS = Math.PI / 180;

/** A pixel's corners, in any order. */
export interface Corners {
  lat: ArrayLike<number>;
  lon: ArrayLike<number>;
}

/** x and y by turns, counted in cells from 180 W and from the north pole. */
type Polygon = number[];

/** The shorter way east from one longitude to another. */
export const eastOf = (lon: number, fromLon: number) =>
  lon - fromLon - 360 * Math.round((lon - fromLon) / 360);

/** Corners this far apart in longitude lie round a pole, where straight edges mean nothing. */
const WIDEST_DEG = 90;

/** Its corners in order round it, with longitudes that run on across the date line. Nothing, if it has no sound outline. */
export function outlineOf({ lat, lon }: Corners, rows: number): Polygon | undefined {
  const perDegree = rows / 180;
  const points: { x: number; y: number }[] = [];
  let [meanX, meanY] = [0, 0];
  for (let i = 0; i < lat.length; i++) {
    const east = eastOf(lon[i], lon[0]);
    if (!(Math.abs(east) < WIDEST_DEG && Math.abs(lat[i]) <= 90)) return undefined;
    points.push({ x: (lon[0] + east + 540) * perDegree, y: (90 - lat[i]) * perDegree });
    meanX += points[i].x / lat.length;
    meanY += points[i].y / lat.length;
  }
  // It rises with the angle about the middle.
  const turn = ({ x, y }: (typeof points)[number]) => {
    const share = (x - meanX) / (Math.abs(x - meanX) + Math.abs(y - meanY));
    return y < meanY ? share - 1 : 1 - share;
  };
  const polygon: Polygon = [];
  for (const { x, y } of points.sort((a, b) => turn(a) - turn(b))) polygon.push(x, y);
  return polygon;
}

/** The part on one side of a line along an axis, by Sutherland and Hodgman's method. */
function clip(polygon: Polygon, axis: 0 | 1, at: number, side: 1 | -1): Polygon {
  const kept: Polygon = [];
  for (let to = 0, from = polygon.length - 2; to < polygon.length; from = to, to += 2) {
    const before = side * (polygon[from + axis] - at);
    const after = side * (polygon[to + axis] - at);
    if (before < 0 !== after < 0) {
      const share = before / (before - after);
      kept.push(
        polygon[from] + share * (polygon[to] - polygon[from]),
        polygon[from + 1] + share * (polygon[to + 1] - polygon[from + 1]),
      );
    }
    if (after >= 0) kept.push(polygon[to], polygon[to + 1]);
  }
  return kept;
}

/** In cells. */
export function areaOf(polygon: Polygon): number {
  let twice = 0;
  for (let i = 4; i < polygon.length; i += 2)
    twice +=
      (polygon[i - 2] - polygon[0]) * (polygon[i + 1] - polygon[1]) -
      (polygon[i] - polygon[0]) * (polygon[i - 1] - polygon[1]);
  return Math.abs(twice) / 2;
}

function extent(polygon: Polygon, axis: 0 | 1): [first: number, end: number] {
  let [least, most] = [Infinity, -Infinity];
  for (let i = axis; i < polygon.length; i += 2) {
    least = Math.min(least, polygon[i]);
    most = Math.max(most, polygon[i]);
  }
  return [Math.floor(least), Math.ceil(most)];
}

/** Visits each cell that an outline reaches into, with the share of the cell that it covers. */
export function forEachOverlap(
  outline: Polygon,
  rows: number,
  visit: (row: number, column: number, share: number) => void,
): void {
  const [top, bottom] = extent(outline, 1);
  for (let row = top; row < bottom; row++) {
    const strip = clip(clip(outline, 1, row, 1), 1, row + 1, -1);
    const [left, right] = extent(strip, 0);
    for (let column = left; column < right; column++) {
      const share = areaOf(clip(clip(strip, 0, column, 1), 0, column + 1, -1));
      if (share > 0) visit(row, column % (2 * rows), share);
    }
  }
}

/** The area of a row's cells, as a share of those at the equator. */
export const rowWeight = (row: number, rows: number) =>
  Math.sin(((row + 0.5) * 180 * RADIANS) / rows);
