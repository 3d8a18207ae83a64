// Natural Earth's shores as rings on a plane, which are many times quicker to draw than on a sphere.
import type { Bbox } from '@nearblue/core/grid';
import { readLand, type Land, type LandScale } from './land';

export interface Outline {
  /** Longitude and latitude in turn. Longitudes run on past the date line. */
  points: Float64Array;
  bounds: Bbox;
  /** 1 if it goes east round the South Pole, -1 if west, and 0 for any other. */
  winding: number;
}

/** TopoJSON keeps each arc as whole steps. A ring lists its arcs, with `~index` for one that runs backwards. */
function pointsOf({ arcs, transform }: Land, ring: readonly number[]): Float64Array {
  const { scale, translate } = transform ?? { scale: [1, 1], translate: [0, 0] };
  const arcAt = (index: number) => arcs[index < 0 ? ~index : index];
  const points = new Float64Array(2 * ring.reduce((sum, index) => sum + arcAt(index).length, 0));
  let start = 0;
  for (const index of ring) {
    const steps = arcAt(index);
    for (let i = 0, x = 0, y = 0; i < steps.length; i++) {
      const at = 2 * (start + (index < 0 ? steps.length - 1 - i : i));
      points[at] = (x += steps[i][0]) * scale[0] + translate[0];
      points[at + 1] = (y += steps[i][1]) * scale[1] + translate[1];
    }
    start += steps.length;
  }
  return points;
}

function unwrapLongitudes(points: Float64Array): void {
  for (let i = 2; i < points.length; i += 2) {
    const jumpDeg = points[i - 2] - points[i];
    if (Math.abs(jumpDeg) > 180) points[i] += 360 * Math.round(jumpDeg / 360);
  }
}

function rangeOf(points: Float64Array, axis: 0 | 1): [number, number] {
  let least = points[axis];
  let most = least;
  for (let i = axis; i < points.length; i += 2) {
    if (points[i] < least) least = points[i];
    if (points[i] > most) most = points[i];
  }
  return [least, most];
}

function outlineOf(points: Float64Array): Outline {
  unwrapLongitudes(points);
  const [[west, east], [south, north]] = [rangeOf(points, 0), rangeOf(points, 1)];
  const winding = Math.round((points[points.length - 2] - points[0]) / 360);
  return { points, bounds: [west, winding === 0 ? south : -90, east, north], winding };
}

function readOutlines(scale: LandScale): Outline[] {
  const land = readLand(scale);
  return land.objects.land.geometries[0].arcs.flat().map((ring) => outlineOf(pointsOf(land, ring)));
}

const loaded: Partial<Record<LandScale, Outline[]>> = {};

/** A place is land if an odd number of them surround it. */
export const outlinesAt = (scale: LandScale) => (loaded[scale] ??= readOutlines(scale));
