import { readFileSync } from 'node:fs';
import { describeWith, reference } from '@nearblue/testing';
import {
  ATMOSPHERES,
  CHANNELS,
  gasLayers,
  intervalOf,
  LEVELS_KM,
  maritimeAerosol,
  rayleigh,
  RESOLUTION,
  seaTransmittance,
  solveSky,
  termsOf,
  waterCloud,
} from './index';

const expectNear = (ours, theirs, share) => expect(Math.abs(ours / theirs - 1)).toBeLessThan(share);
const linesOf = (file) =>
  readFileSync(reference(`reference/atmosphere/${file}`), 'utf8')
    .trim()
    .split('\n');
const numbersIn = (lines, separator) =>
  lines.map((line) => line.trim().split(separator).map(Number));
const overAtmosphere = (channel) =>
  termsOf(RESOLUTION).reduce((sum, { weights }) => sum + weights[CHANNELS.indexOf(channel)], 0);

test("the bands hold TSIS-1's integrals, and PAR has the 4.55 umol to a joule of sunlight", () => {
  expectNear(overAtmosphere('uvb'), 17.12, 5e-4);
  expectNear(overAtmosphere('uva'), 84.83, 5e-4);
  expectNear(overAtmosphere('par'), 536.5, 5e-4);
  expectNear(overAtmosphere('par_photons') / overAtmosphere('par'), 4.55, 0.01);
});

test.each([305, 310, 324, 360, 380, 400])('Es_%i counts one nanometre of sunlight, once', (nm) => {
  expectNear(overAtmosphere(`Es_${nm}`), intervalOf(nm - 0.5, nm + 0.5).solarWm2, 1e-12);
});

test.each([
  [279.5, 281],
  [699, 701],
  [300.2, 301],
  [301, 301],
])('the interval %d to %d nm is refused', (fromNm, toNm) => {
  expect(() => intervalOf(fromNm, toNm)).toThrow("not made of the solar spectrum's bins");
});

test("the layers hold the column's ozone and air", () => {
  const interval = intervalOf(600, 600.5);
  const layers = gasLayers('tropical', 300, interval);
  const sum = (of) => layers.reduce((total, layer) => total + layer.opticalDepth * of(layer), 0);
  const [absorbed, scattered] = [sum(({ ssa }) => 1 - ssa), sum(({ ssa }) => ssa)];
  expectNear(absorbed, 300 * 2.6867e16 * interval.ozoneCm2[0], 1e-9);
  expectNear(scattered, rayleigh(600.25, 1013).opticalDepth, 1e-4);
});

test("a flat sea follows Fresnel's laws overhead, at Brewster's angle and at the horizon", () => {
  const n = 1.35;
  expect(seaTransmittance(1)).toBeCloseTo((4 * n) / (n + 1) ** 2, 12);
  const brewster = 1 - ((n * n - 1) / (n * n + 1)) ** 2 / 2;
  expect(seaTransmittance(Math.cos(Math.atan(n)))).toBeCloseTo(brewster, 12);
  expect(seaTransmittance(0)).toBeCloseTo(0, 12);
});

test('under thick cloud the sea reflects the 5.2% of an overcast sky (Preisendorfer 1976)', () => {
  const sky = { profile: 'tropical', ozoneDu: 300, aot550: 0, lwpGm2: 500 };
  const [out] = solveSky(sky, [30], { resolution: [] });
  const passed = out[CHANNELS.indexOf('Ew_400')] / out[CHANNELS.indexOf('Es_400')];
  expect(1 - passed).toBeCloseTo(0.052, 2);
});

test.each([
  ['every bin of the spectrum', { resolution: [[280, 700, 0.5]] }, [0, 60, 80, 90], 0.002],
  ['16 streams', { streams: 16 }, [0, 60, 80, 90], 0.005],
  ['a flat atmosphere, under a high sun,', { planeParallel: true }, [0, 30], 0.005],
])('solving with %s changes little', (_, options, suns, share) => {
  const sky = { profile: 'midlat_winter', ozoneDu: 400, aot550: 0.2, lwpGm2: 10 };
  const finer = solveSky(sky, suns, options);
  solveSky(sky, suns).forEach((channels, sun) =>
    channels.forEach((value, c) => expectNear(value, finer[sun][c], share)),
  );
});

describeWith('data')('the constants are those of the reference files', () => {
  test('for the sun, ozone and Rayleigh scattering', () => {
    const rows = numbersIn(linesOf('sun_ozone_rayleigh_280-700nm_0.5nm.csv').slice(1), ',');
    expect(rows).toHaveLength(840);
    for (const [fromNm, toNm, sun, , ...rest] of rows) {
      const { solarWm2, ozoneCm2, meanNm } = intervalOf(fromNm, toNm);
      expectNear(solarWm2 / 0.5, sun, 6e-4);
      ozoneCm2.forEach((value, i) => expectNear(value, rest[fromNm < 345 ? i : 3], 6e-4));
      expectNear(rayleigh(meanNm, 1013.25).opticalDepth, rest[4], 1e-4);
    }
  });

  test.each([
    ['tropical', 'afglt'],
    ['midlat_summer', 'afglms'],
    ['midlat_winter', 'afglmw'],
    ['us_standard', 'afglus'],
  ])('for the %s profile', (name, file) => {
    const rows = numbersIn(linesOf(`${file}.dat`), /\s+/).slice(-LEVELS_KM.length);
    const { pressureHpa, temperatureK, ozone } = ATMOSPHERES[name];
    expect(rows.map(([km]) => km)).toEqual(LEVELS_KM);
    rows.forEach(([, hpa, kelvin, , molecules], i) => {
      expectNear(pressureHpa[i], hpa, 6e-4);
      expectNear(temperatureK[i], kelvin, 1e-6);
      expectNear(1e12 * ozone[i], molecules, 6e-4);
    });
  });

  test('for the aerosol', () => {
    const lines = linesOf('aerosol_shettle_fenn.csv').filter((line) => /^maritime_RH80/.test(line));
    expect(lines).toHaveLength(6);
    for (const [, nm, ...theirs] of numbersIn(lines, ',')) {
      const { opticalDepth, ssa, moment } = maritimeAerosol(nm, 1);
      expect([opticalDepth, ssa, moment(1)]).toEqual(theirs);
    }
  });

  test('for the cloud', () => {
    const rows = numbersIn(linesOf('water_cloud_hu_stamnes.csv'), ',').filter(([um]) => um === 2.5);
    expect(rows).toHaveLength(11);
    for (const [, , um, ...terms] of rows) {
      const { opticalDepth, ssa, moment } = waterCloud(Math.round(1000 * um), 1000);
      const [extinction, asymmetry, coalbedo] = [0, 3, 6].map(
        (i) => terms[i] * 10 ** terms[i + 1] + terms[i + 2],
      );
      expectNear(opticalDepth, extinction, 1e-6);
      expectNear(1 - ssa, coalbedo, 1e-6);
      if (um < 0.7) expectNear(moment(1), asymmetry, 0.01);
    }
  });
});
