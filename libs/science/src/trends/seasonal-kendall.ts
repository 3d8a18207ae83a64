// The seasonal Sen slope, and the seasonal Kendall test with the covariance between seasons of
// Hirsch and Slack 1984, Water Resour. Res. 20, 727. A series is in order of time, with NaN for a gap.
import { errorFunction, quickselect } from 'simple-statistics';

export interface SeasonalTrend {
  /** For each year, as is `halfWidth`, which is that of the 95% interval. */
  slope: number;
  halfWidth: number;
  p: number;
  /** Those with a value. */
  years: number;
}

/** With fewer years there is no result, and with fewer than ten the test is too lenient. */
export const LEAST_YEARS = { result: 4, reliable: 10 };

/** Student's t at 97.5% (Abramowitz and Stegun 1964, 26.7.5). */
const t975 = (freedom: number) =>
  1.959964 + 2.372272 / freedom + 2.822499 / freedom ** 2 + 2.55585 / freedom ** 3;

/** Kendall's S of the series less a slope, and its variance, which is the sum of the covariances of all pairs of seasons. */
function kendall(values: ArrayLike<number>, seasons: number, slope: number) {
  const years = Math.ceil(values.length / seasons);
  const byYear = new Float64Array(years);
  let [s, squares] = [0, 0];
  for (let later = 1; later < years; later++) {
    const count = Math.min(seasons, values.length - later * seasons);
    for (let earlier = 0; earlier < later; earlier++) {
      const expected = slope * (later - earlier);
      let signs = 0;
      for (let g = 0; g < count; g++) {
        const rise = values[later * seasons + g] - values[earlier * seasons + g];
        signs += Number(rise > expected) - Number(rise < expected);
      }
      s += signs;
      squares += signs * signs;
      byYear[later] += signs;
      byYear[earlier] -= signs;
    }
  }
  return { s, variance: byYear.reduce((sum, signs) => sum + signs * signs, squares) / 3 };
}

let room = new Float64Array(0);

/** Between each two years, within each season. They last until the next call. */
function slopesOf(values: ArrayLike<number>, seasons: number): Float64Array {
  const most = (values.length * Math.ceil(values.length / seasons)) / 2;
  if (room.length < most) room = new Float64Array(Math.ceil(most));
  let count = 0;
  for (let i = 0; i < values.length; i++)
    for (let j = i + seasons, years = 1; j < values.length; j += seasons, years++) {
      const slope = (values[j] - values[i]) / years;
      if (!Number.isNaN(slope)) room[count++] = slope;
    }
  return room.subarray(0, count);
}

function smallest(slopes: Float64Array, rank: number): number {
  const at = Math.max(0, Math.min(slopes.length - 1, rank));
  quickselect(slopes as unknown as number[], at);
  return slopes[at];
}

/** Nothing, where there are too few years. */
export function seasonalTrend(
  values: ArrayLike<number>,
  seasons: number,
): SeasonalTrend | undefined {
  let years = 0;
  for (let i = 0, counted = -1; i < values.length; i++)
    if (!Number.isNaN(values[i]) && Math.floor(i / seasons) > counted)
      [counted, years] = [Math.floor(i / seasons), years + 1];
  const slopes = slopesOf(values, seasons);
  if (years < LEAST_YEARS.result || slopes.length < years - 1) return undefined;

  const middle = (slopes.length - 1) / 2;
  const slope = (smallest(slopes, Math.floor(middle)) + smallest(slopes, Math.ceil(middle))) / 2;
  const { s, variance } = kendall(values, seasons, 0);
  // A trend itself would count as covariance, so the interval takes that of what is left without it.
  const ranks = (t975(years - 2) * Math.sqrt(kendall(values, seasons, slope).variance)) / 2;
  const [low, high] = [Math.floor(middle - ranks), Math.ceil(middle + ranks)].map((rank) =>
    smallest(slopes, rank),
  );
  const p = s === 0 ? 1 : 1 - errorFunction(Math.abs(s) / Math.sqrt(2 * variance));
  return { slope, halfWidth: (high - low) / 2, p, years };
}

/** Each season's mean, and the series less that. */
export function anomaliesOf(values: ArrayLike<number>, seasons: number) {
  const [totals, counts] = [new Float64Array(seasons), new Float64Array(seasons)];
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    totals[i % seasons] += values[i];
    counts[i % seasons]++;
  }
  const [climatology, anomalies] = [
    totals.map((total, g) => total / counts[g]),
    new Float64Array(values.length),
  ];
  for (let i = 0; i < values.length; i++) anomalies[i] = values[i] - climatology[i % seasons];
  return { climatology, anomalies };
}
