import { seededRandom } from '@nearblue/science/synthesis';
import { describeWith, python } from '@nearblue/testing';
import { collocate, footprintMean } from './footprints';

const ROWS = 60;
const GLOBE = { top: 0, left: 0, height: ROWS, width: 2 * ROWS, rows: ROWS };
const mapOf = (value) => ({
  ...GLOBE,
  values: [Float32Array.from({ length: 2 * ROWS * ROWS }, (_, i) => value(i % (2 * ROWS)))],
});
const footprintsOf = (corners) => {
  const [cornerLat, cornerLon] = [0, 1].map((axis) =>
    [0, 1, 2, 3].map((k) => Float32Array.from(corners, (one) => one[axis][k])),
  );
  return { cornerLat, cornerLon };
};
const box = (west, east) => [
  [0, 0, 3, 3],
  [west, east, east, west],
];

describeWith('python')('footprint means', () => {
  test('equal a brute-force intersection with every cell, across the date line and in any order of corners', () => {
    const { uniform } = seededRandom(9);
    const maps = mapOf(() => (uniform() < 0.35 ? NaN : uniform()));
    const corners = Array.from({ length: 60 }, (_, i) => {
      const [lat, lon] = [150 * (uniform() - 0.5), i % 2 ? 178 + 4 * uniform() : 360 * uniform()];
      // From a sixth of a cell to five cells across.
      const [size, turn] = [0.25 * 30 ** uniform(), 7 * uniform()];
      const angles = [0, 1, 2, 3].map((k) => turn + 1.57 * k + 0.6 * uniform());
      if (i % 3 === 0) angles.push(...angles.splice(1, 1));
      return [
        angles.map((angle) => Math.fround(lat + size * Math.sin(angle))),
        angles.map((angle) =>
          Math.fround(((lon + 1.5 * size * Math.cos(angle) + 540) % 360) - 180),
        ),
      ];
    });
    const crossing = corners.filter(([, lon]) => Math.max(...lon) - Math.min(...lon) > 180);
    expect(crossing.length).toBeGreaterThan(10);
    const request = { check: 'footprints', corners, values: [...maps.values[0]], rows: ROWS };
    const known = python('check_radiances.py', request);
    expect(known).toHaveLength(60);
    known.forEach(({ cover, mean }, i) => {
      const found = footprintMean(footprintsOf(corners), i, maps);
      expect(found.cover).toBeCloseTo(cover, 10);
      if (mean === null) expect(found.means[0]).toBeNaN();
      else expect(found.means[0]).toBeCloseTo(mean, 10);
    });
  });
});

test('the daily map serves if it covers half, then the 8-day map, and else neither', () => {
  // Cells are 3 degrees wide. The day has the last one west of the date line, and the 8 days the first one east too.
  const daily = mapOf((column) => (column === 119 ? 1 : NaN));
  const eightDay = mapOf((column) => ({ 119: 2, 0: 4 })[column] ?? NaN);
  const footprints = footprintsOf([
    box(179, -179),
    box(179, -178),
    box(-178, -175.5),
    box(-178, -176),
  ]);
  const { means, chosen } = collocate(footprints, 1, [daily, eightDay]);
  expect([...chosen]).toEqual([0, 1, NaN, 1]);
  expect([...means[0]]).toEqual([1, Math.fround(10 / 3), NaN, 4]);
  expect([...collocate(footprints, 1, [undefined, eightDay]).means[0]][0]).toBe(3);
});

test('a window across the date line serves both sides, and what lies outside it is not covered', () => {
  const window = {
    top: 29,
    left: 119,
    height: 1,
    width: 2,
    rows: ROWS,
    values: [Float32Array.of(1, 3)],
  };
  const footprints = footprintsOf([box(179, -179), box(-178, -174)]);
  expect(footprintMean(footprints, 0, window)).toEqual({
    cover: 1,
    means: [expect.closeTo(2, 10)],
  });
  expect(footprintMean(footprints, 1, window).cover).toBeCloseTo(0.25, 10);
});

test('a footprint round a pole, or with a corner missing, has no mean', () => {
  const footprints = footprintsOf([
    [
      [89, 89, 89, 89],
      [0, 90, 180, -90],
    ],
    box(NaN, 3),
  ]);
  expect([...collocate(footprints, 1, [mapOf(() => 1)]).chosen]).toEqual([NaN, NaN]);
});
