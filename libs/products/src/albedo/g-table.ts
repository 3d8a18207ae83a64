// A user's table of G for every sun and view.
import { BadFileError } from '@nearblue/core/errors';
import type { ColumnFinder } from '@nearblue/product';
import type { Angular } from './angular';
import { interpolateIn, type Grid } from './interpolate';

export const VIEW_NAMES = ['vza', 'vza_deg', 'view_zenith', 'view_zenith_angle'];
export const AZIMUTH_NAMES = ['raa', 'raa_deg', 'phi', 'phi_deg', 'relative_azimuth'];

const COLUMNS = [
  { label: 'sza', names: ['sza'], least: 0, most: 90 },
  { label: 'vza', names: VIEW_NAMES, least: 0, most: 90 },
  { label: 'phi', names: AZIMUTH_NAMES, least: 0, most: 180 },
  ...['G0w', 'G1w', 'G0p', 'G1p'].map((label) => ({
    label,
    names: [label.toLowerCase()],
    least: -1,
    most: 1,
  })),
];
const ADVICE = `Give the columns ${COLUMNS.map(({ label }) => label).join(', ')}, with a row for every sun, view and azimuth.`;
const MAX_ROWS = 100_000;
/** With less of the hemisphere, too much of the integral would be a guess. */
const WIDEST_VIEW_AT_LEAST = 70;

/** The quadrature of Yu et al. 2022 as weights: a spline to 1 degree, cos sin, trapezoids, and both halves. */
const VIEWS = [0, 10, 20, 30, 40, 50, 60, 70, 80, 87.5];
const VIEW_WEIGHTS = [
  0.002134128, 0.030901106, 0.055076886, 0.07601847, 0.085814923, 0.085989533, 0.075494639,
  0.056397551, 0.028485661, 0.003636332,
];
const TO_90 = [0.178280722, 0.670476428, 0.43072026, 0.561038177, 0.513518937, 0.52647873];
/** In steps of 15 degrees. */
const AZIMUTH_WEIGHTS = [...TO_90, 0.522158799, ...TO_90.toReversed()];

function integrated(table: Grid): Grid {
  const values = table.axes[0].flatMap((sun) => {
    const sums = [0, 0, 0, 0];
    VIEWS.forEach((view, v) => {
      AZIMUTH_WEIGHTS.forEach((weight, p) => {
        interpolateIn(table, [sun, view, 15 * p]).forEach(
          (g, k) => (sums[k] += VIEW_WEIGHTS[v] * weight * g),
        );
      });
    });
    return sums;
  });
  return { axes: [table.axes[0]], width: 4, values };
}

function columnsIn(column: ColumnFinder): number[][] {
  const found = COLUMNS.map(({ names }) => Array.from(column(...names) ?? []));
  const absent = COLUMNS.find((_, c) => found[c].every(Number.isNaN));
  if (absent) throw new BadFileError(`it has no column ${absent.label}. ${ADVICE}`);
  return COLUMNS.map(({ label, least, most }, c) => {
    const cells = found[c];
    if (cells.length > MAX_ROWS)
      throw new BadFileError(
        `it has ${cells.length} rows, and the limit for a G table is ${MAX_ROWS}. Use coarser angles.`,
      );
    const bad = cells.findIndex((value) => !(value >= least && value <= most));
    if (bad < 0) return cells;
    throw new BadFileError(
      `on line ${column('source_line')?.[bad] ?? bad}, ${label} is not a number from ${least} to ${most}. Correct it.`,
    );
  });
}

function gridIn(column: ColumnFinder): Grid {
  const [sza, vza, phi, ...g] = columnsIn(column);
  const axes = [sza, vza, phi].map((angles) => [...new Set(angles)].sort((a, b) => a - b));
  const [suns, views, azimuths] = axes;
  const covers = views[0] === 0 && views[views.length - 1] >= WIDEST_VIEW_AT_LEAST;
  if (!covers || azimuths[0] !== 0 || azimuths.at(-1) !== 180)
    throw new BadFileError(
      `its vza must run from 0 to ${WIDEST_VIEW_AT_LEAST} degrees or more, and its phi from 0 to 180. Give the whole table.`,
    );
  // Nadir has no azimuth, so one row serves.
  const placeOf = (sun: number, view: number, azimuth: number) =>
    `sza ${sun}, vza ${view}${view === 0 ? '' : `, phi ${azimuth}`}`;
  const rows = new Map<string, number>();
  sza.forEach((sun, row) => {
    const place = placeOf(sun, vza[row], phi[row]);
    const first = rows.get(place) ?? row;
    if (vza[row] > 0 && g.some((cells) => cells[first] !== cells[row]))
      throw new BadFileError(`it has two different rows for ${place}. Remove one.`);
    rows.set(place, first);
  });
  const values = suns.flatMap((sun) =>
    views.flatMap((view) =>
      azimuths.flatMap((azimuth) => {
        const row = rows.get(placeOf(sun, view, azimuth));
        if (row !== undefined) return g.map((cells) => cells[row]);
        throw new BadFileError(`it has no row for ${placeOf(sun, view, azimuth)}. ${ADVICE}`);
      }),
    ),
  );
  return { axes, width: 4, values };
}

/** It serves the inversion and the integral both, since two tables must not be mixed. */
export function readGTable(column: ColumnFinder): Angular {
  const table = gridIn(column);
  const integrals = integrated(table);
  const within = (axis: number, angle: number) =>
    angle >= table.axes[axis][0] && angle <= (table.axes[axis].at(-1) ?? 0);
  return {
    seenFrom(sun, view, azimuth) {
      const folded = view === 0 ? 0 : 180 - Math.abs((Math.abs(azimuth) % 360) - 180);
      const point = [sun, view, folded];
      return point.every((angle, axis) => within(axis, angle))
        ? interpolateIn(table, point)
        : undefined;
    },
    hemisphere: (sun) => (within(0, sun) ? interpolateIn(integrals, [sun]) : undefined),
  };
}
