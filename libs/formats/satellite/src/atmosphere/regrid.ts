// Averages a regular grid onto the 1 degree one, weighting each cell by the area that it shares.
import type { Axis } from '@nearblue/core/grid';
import { ANCILLARY_COLUMNS, ANCILLARY_ROWS } from './header';

/** Single-precision coordinates miss a cell's edge by less than this. */
const SLIVER_DEG = 1e-4;

/** For each cell along an axis, the cells that it overlaps: as offsets in the output, with weights. */
export type Shares = { offset: number; weight: number }[][];

function overlaps(centre: number, step: number): { degree: number; low: number; high: number }[] {
  const [from, to] = [centre - Math.abs(step) / 2, centre + Math.abs(step) / 2];
  return Array.from({ length: Math.ceil(to) - Math.floor(from) }, (_, i) => {
    const degree = Math.floor(from) + i;
    return { degree, low: Math.max(from, degree), high: Math.min(to, degree + 1) };
  }).filter(({ low, high }) => high - low > SLIVER_DEG);
}

const sine = (degrees: number) => Math.sin((degrees * Math.PI) / 180);

export const rowShares = ({ first, step, length }: Axis): Shares =>
  Array.from({ length }, (_, i) =>
    overlaps(first + i * step, step)
      .filter(({ degree }) => degree >= -90 && degree < 90)
      .map(({ degree, low, high }) => ({
        offset: (89 - degree) * ANCILLARY_COLUMNS,
        weight: sine(high) - sine(low),
      })),
  );

export const columnShares = ({ first, step, length }: Axis): Shares =>
  Array.from({ length }, (_, i) => {
    // A grid from 0 to 360 inclusive repeats its first column.
    if ((i + 0.5) * Math.abs(step) > 360) return [];
    return overlaps(first + i * step, step).map(({ degree, low, high }) => ({
      offset: (((degree + 180) % ANCILLARY_COLUMNS) + ANCILLARY_COLUMNS) % ANCILLARY_COLUMNS,
      weight: high - low,
    }));
  });

/** The mean of the values that are added, for a grid whose lines run along `inner`. */
export function areaMean(outer: Shares, inner: Shares) {
  const sums = new Float64Array(ANCILLARY_ROWS * ANCILLARY_COLUMNS);
  const weights = new Float64Array(sums.length);
  const pairs = inner.flatMap((shares, from) => shares.map((share) => ({ from, ...share })));
  return {
    addLine(line: number, values: Float64Array): void {
      for (const across of outer[line]) {
        for (const { from, offset, weight } of pairs) {
          if (Number.isNaN(values[from])) continue;
          sums[across.offset + offset] += across.weight * weight * values[from];
          weights[across.offset + offset] += across.weight * weight;
        }
      }
    },
    result: () => new Float32Array(sums.map((sum, cell) => sum / weights[cell])),
  };
}
