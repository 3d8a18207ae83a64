import { latitudes, longitudes, stepDeg, type MapGrid } from './map-grid';

/** As xarray's `sel(method="nearest")`, a tie goes to the greater coordinate. It is -1 off the map. */
function nearestOn(axis: Float64Array, step: number, value: number): number {
  const guess = Math.round((value - axis[0]) / step);
  let [best, least] = [-1, Math.abs(step) / 2 + 1e-9];
  for (const at of step > 0 ? [guess - 1, guess, guess + 1] : [guess + 1, guess, guess - 1])
    if (Math.abs(axis[at] - value) <= least) [best, least] = [at, Math.abs(axis[at] - value)];
  return best;
}

/** A function that gives the nearest cell and its centre, or nothing off the map. */
export function nearestCell(grid: MapGrid) {
  const [lats, lons, step] = [latitudes(grid), longitudes(grid), stepDeg(grid)];
  return (lat: number, lon: number) => {
    const row = nearestOn(lats, -step, lat);
    const column = [0, 360, -360]
      .map((turn) => nearestOn(lons, step, lon + turn))
      .find((at) => at >= 0);
    return row < 0 || column === undefined
      ? undefined
      : { row, column, lat: lats[row], lon: lons[column] };
  };
}
