import { SEEDED } from '@nearblue/testing';
import fc from 'fast-check';
import { EARTH_RADIUS_KM, geometryOf, henyeyGreenstein, mixed, scaled, solveFluxes } from './index';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const cosine = (deg) => Math.cos((deg * Math.PI) / 180);
const medium = (opticalDepth, ssa, asymmetry) => ({
  opticalDepth,
  ssa,
  moment: henyeyGreenstein(asymmetry),
});
const layersOf = (ssa) =>
  fc.array(
    fc
      .tuple(fc.integer({ min: -40, max: 25 }), ssa, between(0, 0.9))
      .map(([power, ...rest]) => medium(10 ** (power / 10), ...rest)),
    { minLength: 1, maxLength: 8 },
  );
const suns = fc.integer({ min: 0, max: 89 });
const flat = (sunDeg, streams = 8) => geometryOf({ sunZenithsDeg: [sunDeg], streams });

test.each([
  ['a black surface', fc.constant(0)],
  ['a grey surface', fc.integer({ min: 1, max: 99 }).map((percent) => percent / 100)],
  ['a white surface', fc.constant(1)],
])('when no layer absorbs, the light leaves the top or enters %s', (_, albedos) => {
  const streams = fc.constantFrom(4, 8, 16);
  fc.assert(
    fc.property(layersOf(fc.constant(1)), suns, albedos, streams, (layers, sun, albedo, n) => {
      const [{ upTop, direct, diffuse }] = solveFluxes(layers, flat(sun, n), albedo);
      expect((upTop + (1 - albedo) * (direct + diffuse)) / cosine(sun)).toBeCloseTo(1, 7);
    }),
    SEEDED,
  );
});

test("when nothing scatters, the beam follows Beer's law, and the surface's light Schlömilch's integral", () => {
  const [{ direct, diffuse, upTop }] = solveFluxes(
    [medium(0.3, 0, 0), medium(0.7, 0, 0)],
    flat(60, 16),
    0.4,
  );
  expect(direct).toBeCloseTo(0.5 * Math.exp(-2), 12);
  expect(diffuse).toBeCloseTo(0, 12);
  // E3(1), from Abramowitz and Stegun, table 5.4.
  expect(upTop / (0.4 * direct)).toBeCloseTo(2 * 0.109692, 4);
});

test('cutting the layers in two, or mixing each with itself, changes nothing', () => {
  fc.assert(
    fc.property(layersOf(between(0.5, 1)), suns, (layers, sun) => {
      const parts = layers.map((layer) => [scaled(layer, 0.3), scaled(layer, 0.7)]);
      const [whole, ...others] = [layers, parts.flat(), parts.map(([a, b]) => mixed(a, b))].map(
        (one) => solveFluxes(one, flat(sun), 0.2)[0],
      );
      for (const other of others)
        for (const flux of ['direct', 'diffuse', 'upTop'])
          expect(other[flux] / cosine(sun)).toBeCloseTo(whole[flux] / cosine(sun), 3);
    }),
    SEEDED,
  );
});

test('by reciprocity, layers pass as much of an even sky either way up', () => {
  const { mu, weights } = flat(0);
  const sunZenithsDeg = mu.map((value) => (Math.acos(value) * 180) / Math.PI);
  const passed = (layers) =>
    solveFluxes(layers, geometryOf({ sunZenithsDeg, streams: 8 })).reduce(
      (sum, { direct, diffuse }, i) => sum + 2 * weights[i] * (direct + diffuse),
      0,
    );
  fc.assert(
    fc.property(layersOf(between(0.5, 1)), (layers) => {
      expect(passed(layers.toReversed())).toBeCloseTo(passed(layers), 3);
    }),
    SEEDED,
  );
});

test('the air mass of a uniform shell is its chord over its height', () => {
  const [sunZenithsDeg, heightKm, r] = [[0, 60, 85, 90], 8, EARTH_RADIUS_KM];
  const geometry = geometryOf({ sunZenithsDeg, streams: 8, levelsKm: [heightKm, 2, 0] });
  solveFluxes([medium(0.075, 0, 0), medium(0.025, 0, 0)], geometry).forEach(({ direct }, i) => {
    const mu = cosine(sunZenithsDeg[i]);
    const chordKm = Math.sqrt((r + heightKm) ** 2 - r ** 2 * (1 - mu ** 2)) - r * mu;
    expect(-Math.log(direct / mu) / 0.1).toBeCloseTo(chordKm / heightKm, 6);
  });
});

test.each([
  [{ sunZenithsDeg: [90], streams: 8 }, 'does not light'],
  [{ sunZenithsDeg: [91], streams: 8, levelsKm: [1, 0] }, 'does not light'],
  [{ sunZenithsDeg: [NaN], streams: 8 }, 'does not light'],
  [{ sunZenithsDeg: [0], streams: 7 }, 'must be even'],
])('the geometry %j is refused', (options, message) => {
  expect(() => geometryOf(options)).toThrow(message);
});

test('more layers than levels are refused', () => {
  const geometry = geometryOf({ sunZenithsDeg: [0], streams: 8, levelsKm: [1, 0] });
  expect(() => solveFluxes([medium(1, 1, 0), medium(1, 1, 0)], geometry)).toThrow('more layers');
});
