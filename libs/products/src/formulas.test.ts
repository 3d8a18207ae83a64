// The products as they ship, against the same formulas run by JavaScript in float64, a pixel at a time.
import { jest } from '@jest/globals';
import * as kernels from '@nearblue/science/kernels';
import { findSensor } from '@nearblue/sensors';

let compiled = true;

jest.unstable_mockModule('@nearblue/science/kernels', () => ({
  ...kernels,
  vectorised:
    (named) =>
    (into, ...args) =>
      compiled
        ? kernels.vectorised(named)(into, ...args)
        : kernels.perPixel(Object.values(named)[0])(into, ...args),
}));

const { CATALOGUE, findLearner, reads, retrieveProducts } = await import('./index');

const ROWS = 503;

/** Simulated waters with noise, and then some that are no water's. */
function spectraOf(sensor) {
  const { inputs } = findLearner({ name: 'cdom', sensor }).simulate({
    count: ROWS,
    seed: 1,
    recipe: 'natural',
  });
  const spoilers = [NaN, 0, -1e-4, 0.07, 1, Infinity];
  inputs.forEach((band, b) => band.set(spoilers, b * spoilers.length));
  const suns = Float64Array.from({ length: ROWS }, (_, row) => row % 91);
  return {
    bandsNm: findSensor(sensor).bandsNm,
    Rrs: inputs.slice(0, -1),
    otherBand: () => inputs.at(-1),
    sunZenithDeg: suns,
    column: (...names) => (names.includes('sza') ? suns : undefined),
  };
}

const run = async (name, options, sensor, spectra) =>
  (await retrieveProducts(sensor, spectra, { [name]: options }))[name];

async function bothWays(work) {
  compiled = false;
  const expected = await work();
  compiled = true;
  return [await work(), expected];
}

/** A fifth of the step that a map is stored in. */
const TOLERANCE = 5e-5;

function expectClose(found, expected) {
  expect([...found].map(Number.isNaN)).toEqual([...expected].map(Number.isNaN));
  const errors = [...found].map((value, row) => Math.abs(value / expected[row] - 1) || 0);
  expect(Math.max(...errors)).toBeLessThan(TOLERANCE);
  expect(found.filter(Number.isFinite).length).toBeGreaterThan(10);
}

describe.each(['viirs-snpp', 'seawifs'])(
  'for %s, the compiled formulas agree with float64',
  (sensor) => {
    const cases = CATALOGUE.filter(
      ({ name, from }) => from === 'spectra' && !reads([name], 'ancillary'),
    ).flatMap(({ name, methods = [undefined] }) => methods.map((method) => [name, method]));

    test.each(cases)('in %s by %s', async (name, method) => {
      const spectra = spectraOf(sensor);
      const [found, expected] = await bothWays(() =>
        run(name, { method, iops: true }, sensor, spectra),
      );
      expect(found.flags).toEqual(expected.flags);
      for (const [variable, values] of Object.entries(expected.values))
        expectClose(found.values[variable], values);
    });
  },
);
