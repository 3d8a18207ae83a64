import { SEEDED } from '@nearblue/testing';
import { geoDistance, geoRotation } from 'd3-geo';
import fc from 'fast-check';
import { summarise } from './box-statistics';
import { extractBoxes } from './extract';
import { PROTOCOLS } from './index';
import { nearestFinder } from './nearest';
import { withinOutline } from './outline';

const [BAILEY_WERDELL, WANG] = PROTOCOLS;
const degrees = (most) => fc.double({ min: -most, max: most, noNaN: true });
const centre = fc.tuple(
  fc.oneof(degrees(180), fc.constant(180)),
  fc.oneof(degrees(90), fc.constantFrom(90, -89.9)),
  degrees(180),
);

test('the nearest pixel is the one that a search of all finds, at the poles and the date line too', () => {
  const [lines, pixels] = [37, 21];
  fc.assert(
    fc.property(centre, degrees(1), degrees(1), (angles, x, y) => {
      const turn = geoRotation(angles).invert;
      const points = Array.from({ length: lines * pixels }, (_, i) =>
        i % 11 === 0
          ? [NaN, NaN]
          : turn([0.07 * ((i % pixels) - 10), 0.05 * (Math.floor(i / pixels) - 18)]),
      );
      const [lon, lat] = turn([x, y]);
      const found = nearestFinder({
        lines,
        pixels,
        lon: points.map((point) => point[0]),
        lat: points.map((point) => point[1]),
      })(lat, lon);
      const least = Math.min(
        ...points
          .filter(([east]) => !Number.isNaN(east))
          .map((point) => geoDistance(point, [lon, lat])),
      );
      expect(geoDistance(points[found], [lon, lat])).toBeCloseTo(least, 9);
    }),
    SEEDED,
  );
});

test('an outline holds what is in it or just outside, anywhere on the globe and wound either way', () => {
  fc.assert(
    fc.property(centre, fc.boolean(), degrees(9), (angles, reversed, y) => {
      const place = (point) => {
        const [lon, lat] = geoRotation(angles).invert(point);
        return { lat, lon };
      };
      const corners = [
        [-10, -9],
        [10, -9],
        [10, 9],
        [-10, 9],
      ].map(place);
      const holds = withinOutline({
        outline: reversed ? corners.reverse() : corners,
        startMs: 0,
        endMs: 300_000,
      });
      expect([0, 10.3, 12, 170].map((x) => holds(place([x, y])))).toEqual([
        true,
        true,
        false,
        false,
      ]);
    }),
    SEEDED,
  );
});

test('the filter drops what is over 1.5 deviations from the median, and the median needs no filter', () => {
  const values = () => Float64Array.of(3, 100, 1, NaN, 2, 4, 5);
  expect(summarise(values(), BAILEY_WERDELL)).toEqual({
    value: 3,
    sd: Math.sqrt(2.5),
    cv: Math.sqrt(2.5) / 3,
  });
  expect(summarise(values(), WANG).value).toBe(3.5);
});

test('10,000 stations read each variable as often as one station does', () => {
  const side = 200;
  const readsFor = (count) => {
    let reads = 0;
    const plane = (path) => [
      path,
      {
        variable: {
          path,
          shape: [side, side],
          chunks: [16, side],
          attribute: () => undefined,
          read: ({ count: [height, width] }) => (
            reads++,
            new Float32Array(height * width).fill(0.004)
          ),
        },
      },
    ];
    const image = {
      lines: side,
      pixels: side,
      planes: new Map(['Rrs_443', 'Rrs_555'].map(plane)),
      locate: ({ row }) => ({ line: row % side, pixel: Math.floor(row / 50), km: 0 }),
    };
    const boxes = extractBoxes(
      image,
      Array.from({ length: count }, (_, row) => ({ row, timeMs: 0 })),
      [...image.planes.keys()],
      BAILEY_WERDELL,
    );
    return [reads, boxes.filter(({ status }) => status === 'matched').length];
  };
  expect([readsFor(1), readsFor(10_000)]).toEqual([
    [2, 1],
    [2, 10_000],
  ]);
});
