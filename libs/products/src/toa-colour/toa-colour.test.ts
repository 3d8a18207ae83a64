import { glintAngleDeg, relativeAzimuthDeg } from '@nearblue/science/optics';
import { FLAGS } from '@nearblue/product';
import { rayleigh } from '@nearblue/science/radiation';
import { describeWith, python } from '@nearblue/testing';
import { toaColourModel } from './index';
import { sceneReader } from './scene';

const NM = [355, 387.5, 477.5];
const SEA = {
  lat: 0,
  sunZenithDeg: 30,
  viewZenithDeg: 20,
  azimuthDeg: 90,
  across: 0,
  water: 1,
  ice: NaN,
  cloudFraction: NaN,
  aerosolIndex: NaN,
};
const CLEAR = [0.26, 0.2, 0.11];

/** Each row may have a reflectance at `NM`. */
function pixelsOf(changes) {
  const rows = changes.map((change) => ({ ...SEA, reflectance: CLEAR, ...change }));
  const column = (value) => Float32Array.from(rows, value);
  return {
    ...Object.fromEntries(Object.keys(SEA).map((name) => [name, column((row) => row[name])])),
    spectra: NM.map((_, b) =>
      column(
        (row) => (row.reflectance[b] * Math.cos((row.sunZenithDeg * Math.PI) / 180)) / Math.PI,
      ),
    ),
  };
}

test.each([
  [{}, undefined],
  [{ water: 0.92, lat: -69.9, cloudFraction: 0.5, aerosolIndex: 3, ice: 0 }, undefined],
  [{ water: 0.88 }, 'land'],
  [{ lat: -70.1 }, 'south of 70 S'],
  [{ ice: 0.01 }, 'ice'],
  [{ sunZenithDeg: 76 }, 'low sun'],
  [{ cloudFraction: 0.51 }, 'thick cloud'],
  [{ aerosolIndex: 3.1 }, 'absorbing aerosol'],
  [{ reflectance: [0.26, NaN, 0.11] }, 'bad spectrum'],
  [{ reflectance: [0.62, 0.6, 0.58] }, 'thick cloud'],
  [{ reflectance: [0.22, 0.2, 0.11] }, 'absorbing aerosol'],
  // A companion's word stands over the radiances, unless it may have taken ice for clear sky.
  [{ reflectance: [0.22, 0.2, 0.11], aerosolIndex: 1 }, undefined],
  [{ reflectance: [0.62, 0.6, 0.58], cloudFraction: 0.1 }, undefined],
  [{ reflectance: [0.62, 0.6, 0.58], cloudFraction: 0.1, lat: 65 }, 'ice'],
  [{ reflectance: [0.62, 0.6, 0.58], cloudFraction: 0.1, lat: 65, ice: 0 }, undefined],
])('a pixel with %j is left out for: %s', (change, reason) => {
  const pixels = pixelsOf([change]);
  expect(
    toaColourModel.screenPlaces(pixels, pixels)(0) ?? toaColourModel.screenSpectra(pixels, NM)(0),
  ).toBe(reason);
});

test('the glint lies opposite the sun, at its height', () => {
  const azimuthDeg = relativeAzimuthDeg(170, -10);
  expect(glintAngleDeg({ sunZenithDeg: 35, viewZenithDeg: 35, azimuthDeg })).toBeCloseTo(0, 4);
  expect(
    glintAngleDeg({
      sunZenithDeg: 35,
      viewZenithDeg: 20,
      azimuthDeg: relativeAzimuthDeg(-179, 181),
    }),
  ).toBeCloseTo(55, 6);
});

describeWith('python')("clean air, as DISORT's radiances give it", () => {
  test('has an aerosol index near 0, and the cloud fraction that was put in', () => {
    const views = [15, 40, 65].flatMap((sun) =>
      [5, 30, 60].flatMap((view) => [20, 90, 160].map((azimuth) => [sun, view, azimuth])),
    );
    const [sea, cloud] = [0.06, 0.8].map((albedo) =>
      NM.map((nm) => {
        const air = rayleigh(nm, 1013.25);
        const request = {
          check: 'rayleigh',
          depth: air.opticalDepth,
          second_moment: air.moment(2),
        };
        return python('check_radiances.py', {
          ...request,
          views: views.map((view) => [...view, albedo]),
        });
      }),
    );
    const errors = [0, 0.5, 1].flatMap((share) =>
      views.map(([sunZenithDeg, viewZenithDeg, azimuthDeg], v) => {
        const reflectance = NM.map((_, b) => (1 - share) * sea[b][v] + share * cloud[b][v]);
        const scene = sceneReader(
          pixelsOf([{ sunZenithDeg, viewZenithDeg, azimuthDeg, reflectance }]),
          NM,
        )(0);
        // Part cloud is no Lambertian surface, and has an index of its own.
        return [
          Math.abs(scene.cloudFraction - share),
          share === 0.5 ? 0 : Math.abs(scene.aerosolIndex),
        ];
      }),
    );
    const worst = [0, 1].map((i) => Math.max(...errors.map((pair) => pair[i])));
    expect(worst[0]).toBeLessThan(0.01);
    expect(worst[1]).toBeLessThan(0.4);
  });
});

test('an input past the training range is flagged, and a result that no water has is emptied', async () => {
  const basis = {
    components: { mean: [0, 0, 0], vectors: [[1, 0, 0]] },
    featureRange: [
      [0, 0.1],
      [0, 50],
      [0, 50],
      [0, 180],
      [0, 1],
    ],
    targetRange: [
      [-2, 2],
      [0, 0.02],
      [0, 0.02],
      [0, 0.02],
    ],
  };
  const outputs = Float32Array.of(
    ...[0.5, 0.5, 0.5, 0.5],
    ...[0.75, 0.5, 0.5, 0.5],
    ...[0.5, -0.1, 0.5, 0.5],
  );
  const pixels = pixelsOf([{}, { sunZenithDeg: 60 }, {}]);
  const { values, flags } = await toaColourModel.estimate(pixels, {
    basis,
    networks: [async () => outputs],
  });
  expect([...flags]).toEqual([0, FLAGS.outside_training_range, FLAGS.non_physical]);
  expect([...values.chlor_a]).toEqual([1, 10, NaN]);
  expect(values.Rrs_488[2]).toBeNaN();
});
