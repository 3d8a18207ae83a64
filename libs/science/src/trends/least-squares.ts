import { anomaliesOf } from './seasonal-kendall';

/** The slope for a year, with a mean for each season, and its standard error if the residuals are independent. */
export function leastSquaresTrend(values: readonly number[], seasons: number) {
  const times = values.map((value, i) => (Number.isNaN(value) ? NaN : i / seasons));
  const [{ anomalies: x }, { anomalies: y, climatology }] = [
    anomaliesOf(times, seasons),
    anomaliesOf(values, seasons),
  ];
  let [xx, xy, yy, count] = [0, 0, 0, 0];
  for (let i = 0; i < x.length; i++) {
    if (Number.isNaN(x[i])) continue;
    [xx, xy, yy, count] = [xx + x[i] ** 2, xy + x[i] * y[i], yy + y[i] ** 2, count + 1];
  }
  const freedom = count - 1 - climatology.filter(Number.isFinite).length;
  return freedom > 0
    ? { slope: xy / xx, error: Math.sqrt(Math.max(0, yy - xy ** 2 / xx) / freedom / xx) }
    : undefined;
}
