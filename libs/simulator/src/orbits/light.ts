// Reflectance at the top of a simulated atmosphere, from the project's own solver. The clear and the
// cloudy part of a pixel are added by their shares. There is no polarisation and no Raman scattering.
import { glintAngleDeg, RADIANS, scatteringCosine, type View } from '@nearblue/science/optics';
import {
  atCosine,
  rayleighAtmosphere,
  columnOf,
  evenlySpread,
  maritimeAerosol,
  mixed,
  rayleigh,
  reflectanceOver,
  seaTransmittance,
  waterCloud,
  type Medium,
} from '@nearblue/science/radiation';
import type { Weather } from './world';

/** Reflectance is worked out at these, and is smooth between them. */
export const NODES_NM = Array.from({ length: 41 }, (_, i) => 310 + 5 * i);
/** The atmosphere is solved at every other one. */
const SOLVED_NM = NODES_NM.filter((_, i) => i % 2 === 0);
const [AOT, DUST, LWP] = [
  [0, 0.15, 0.4, 1, 2.5],
  [0, 1],
  [0, 4, 12, 30, 80, 300],
];

/** Made up, in the range of desert dust: it absorbs more and more towards the UV. */
const dustOf = (nm: number, aot550: number): Medium => ({
  ...maritimeAerosol(nm, aot550),
  ssa: 0.96 - 0.17 * Math.exp((310 - nm) / 110),
});

function solveAt(nm: number) {
  const columns = AOT.flatMap((aot) =>
    DUST.flatMap((dust) =>
      LWP.map((lwp) => {
        const haze = (dust ? dustOf : maritimeAerosol)(nm, aot);
        const column = columnOf([
          rayleigh(nm, 650),
          mixed(rayleigh(nm, 230), haze),
          mixed(rayleigh(nm, 133.25), waterCloud(nm, lwp)),
        ]);
        return { ...column, spread: evenlySpread(column.reflected) };
      }),
    ),
  );
  const depths = [rayleigh(nm, 1013.25), maritimeAerosol(nm, 1)].map(
    ({ opticalDepth }) => opticalDepth,
  );
  return { columns, air: rayleighAtmosphere(nm), depths };
}

let solved: ReturnType<typeof solveAt>[] | undefined;

/** The two nodes round a value, each with its weight. */
function bracket(axis: readonly number[], value: number) {
  const above = Math.max(
    1,
    axis.findIndex((node, i) => node >= value || i === axis.length - 1),
  );
  const share = Math.min(1, (value - axis[above - 1]) / (axis[above] - axis[above - 1]));
  return [
    { at: above - 1, weight: 1 - share },
    { at: above, weight: share },
  ];
}

/** From Cox and Munk's slopes, for a wind from no one direction. */
function glintOf(view: View, mu0: number, mu: number, windMs: number): number {
  const incidence = Math.sqrt((1 - scatteringCosine(view)) / 2);
  const [tilt2, variance] = [((mu0 + mu) / (2 * incidence)) ** 2, 0.003 + 0.00512 * windMs];
  const slopes = Math.exp((1 - 1 / tilt2) / variance) / variance;
  return ((1 - seaTransmittance(incidence)) * slopes) / (4 * mu0 * mu * tilt2 * tilt2);
}

/** At each of `NODES_NM`, before ozone, over a surface with those albedos. */
export function reflectanceAt(
  view: View,
  weather: Weather,
  albedos: readonly number[],
  isSea: boolean,
): number[] {
  const { cover, aot550 } = weather;
  const [mu0, mu] = [view.sunZenithDeg, view.viewZenithDeg].map((deg) => Math.cos(deg * RADIANS));
  const clouds = bracket(LWP, weather.lwpGm2).map(({ at, weight }) => ({
    at,
    weight: cover * weight,
  }));
  const corners = bracket(AOT, aot550).flatMap((aot) =>
    bracket(DUST, weather.dust).flatMap((dust) =>
      [{ at: 0, weight: 1 - cover }, ...clouds].map((lwp) => ({
        at: (aot.at * DUST.length + dust.at) * LWP.length + lwp.at,
        weight: aot.weight * dust.weight * lwp.weight,
      })),
    ),
  );
  const counted = corners.filter(({ weight }) => weight > 0);
  const glint = isSea ? (1 - cover) * glintOf(view, mu0, mu, weather.windMs) : 0;
  const seen = (solved ??= SOLVED_NM.map(solveAt)).map(({ columns, air, depths }) => {
    const direct = Math.exp(-(depths[0] + aot550 * depths[1]) * (1 / mu0 + 1 / mu));
    // Clean air keeps its own pattern, and what haze and cloud add is spread evenly.
    const sum = {
      path: air(view).path - columns[0].spread(mu0, mu) + glint * direct,
      transmitted: 0,
      backDown: 0,
    };
    for (const { at, weight } of counted) {
      const { spread, transmitted, backDown } = columns[at];
      sum.path += weight * spread(mu0, mu);
      sum.transmitted += weight * atCosine(transmitted, mu0) * atCosine(transmitted, mu);
      sum.backDown += weight * backDown;
    }
    return sum;
  });
  return albedos.map(
    (albedo, node) =>
      (reflectanceOver(seen[node >> 1], albedo) + reflectanceOver(seen[(node + 1) >> 1], albedo)) /
      2,
  );
}

/** Whether a sensor like MODIS retrieves there: next to no cloud, thin aerosol, no glint, and a high enough sun. */
export const isClear = (view: View, { cover, aot550, ice }: Weather) =>
  cover < 0.15 &&
  aot550 < 0.35 &&
  !ice &&
  view.sunZenithDeg < 70 &&
  view.viewZenithDeg < 60 &&
  glintAngleDeg(view) > 25;
