import { describeWith, python, SEEDED } from '@nearblue/testing';
import { seededRandom } from '../synthesis';
import { discoveryThreshold, leastSquaresTrend, seasonalTrend } from './index';

const { normal, uniform } = seededRandom(SEEDED.seed);

/** Weather with a lag-one correlation of 0.5, a seasonal cycle and a slope for a year. */
function seriesOf(years, seasons, slope = 0) {
  let weather = normal();
  return Array.from({ length: years * seasons }, (_, i) => {
    weather = 0.5 * weather + Math.sqrt(0.75) * normal();
    return weather + 3 * Math.sin((2 * Math.PI * i) / seasons) + (slope * i) / seasons;
  });
}

describeWith('python')('against pymannkendall', () => {
  test.each([12, 4])(
    'the slope and the test of %i seasons are the same, with ties too',
    (seasons) => {
      const series = [0, 0.02, -0.1].flatMap((slope) => [
        seriesOf(18, seasons, slope),
        seriesOf(11, seasons, slope).map(Math.round),
      ]);
      for (const [i, [slope, p]] of python('check_record.py', {
        check: 'tests',
        series,
        seasons,
      }).entries()) {
        expect(seasonalTrend(series[i], seasons).slope).toBeCloseTo(slope, 12);
        expect(seasonalTrend(series[i], seasons).p).toBeCloseTo(p, 6);
      }
    },
  );

  test('so is the slope with gaps, and with a last year that is cut short', () => {
    const series = [
      seriesOf(15, 12, 0.05).map((value) => (uniform() < 0.1 ? NaN : value)),
      seriesOf(15, 12, 0.05).slice(0, -5),
    ];
    for (const [i, [slope]] of python('check_record.py', {
      check: 'tests',
      series,
      seasons: 12,
    }).entries())
      expect(seasonalTrend(series[i], 12).slope).toBeCloseTo(slope, 12);
  });
});

test.each([
  [18, 12, 0],
  [10, 12, 0.4],
  [25, 1, 0.1],
])(
  'over %i years of %i seasons with %d missing, the interval holds the true slope nine times in ten or more',
  (years, seasons, gaps) => {
    const found = Array.from({ length: 500 }, () =>
      // Years are far enough apart to be independent.
      seasonalTrend(
        seriesOf(years, seasons, 0.3).map((value, i) =>
          uniform() < gaps ? NaN : seasons === 1 ? normal() + 0.3 * i : value,
        ),
        seasons,
      ),
    );
    const held =
      found.filter(({ slope, halfWidth }) => Math.abs(slope - 0.3) <= halfWidth).length /
      found.length;
    expect(held).toBeGreaterThan(0.9);
    expect(held).toBeLessThan(0.99);
  },
);

test('three years give no trend, and a constant has none', () => {
  expect(seasonalTrend(seriesOf(3, 12), 12)).toBeUndefined();
  expect(seasonalTrend(new Array(120).fill(2), 12)).toEqual({
    slope: 0,
    halfWidth: 0,
    p: 1,
    years: 10,
  });
});

test('least squares finds a line under a seasonal cycle with a season missing', () => {
  const values = Array.from({ length: 40 }, (_, i) =>
    i % 4 === 1 ? NaN : [5, 0, -2, 9][i % 4] + 0.25 * i,
  );
  expect(leastSquaresTrend(values, 4).slope).toBeCloseTo(1, 12);
});

test("the threshold is that of Benjamini and Hochberg's own example", () => {
  const p = [
    0.0001,
    0.0004,
    0.0019,
    0.0095,
    0.0201,
    0.0278,
    0.0298,
    0.0344,
    0.0459,
    0.324,
    0.4262,
    0.5719,
    0.6528,
    0.759,
    1,
    NaN,
  ];
  expect(discoveryThreshold(Float32Array.from(p), 0.05)).toBeCloseTo(0.0095, 7);
});
