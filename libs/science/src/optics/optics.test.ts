import { readFileSync } from 'node:fs';
import { describeWith, reference } from '@nearblue/testing';
import { parse } from 'csv-parse/sync';
import {
  bbpAt,
  interpolate,
  kdLee2005,
  kdLee2013,
  plausibleRed,
  pureSeawater,
  qaaAbsorption,
  qaaBackscattering,
  qaaPartition,
} from './index';

const table = (path) => parse(readFileSync(reference(path)), { columns: true, cast: true });

describeWith('data')('against reference tables', () => {
  test("QAA v6 reproduces the 12 stations of the IOCCG's spreadsheet", () => {
    // The spreadsheet's own water constants.
    const aw = { 412: 0.0031, 443: 0.0048, 489: 0.0132, 510: 0.0302, 555: 0.0596, 670: 0.439 };
    const bbw = { 412: 0.0034, 443: 0.0025, 489: 0.00158, 510: 0.00133, 555: 0.0009, 670: 0.00034 };
    const water = (nm) => ({ wavelengthNm: nm, aw: aw[nm], bbw: bbw[nm] });
    const stations = table('reference/qaa/qaa_v6_ioccg_spreadsheet.csv');
    const branches = new Set();
    expect(stations).toHaveLength(12);
    for (const station of stations) {
      const Rrs = {
        blue: station.Rrs_443,
        cyan: station.Rrs_489,
        green: station.Rrs_555,
        red: station.Rrs_670,
      };
      const particles = qaaBackscattering(Rrs, { green: water(555), red: water(670) });
      const a = (nm) => qaaAbsorption(station[`Rrs_${nm}`], bbw[nm] + bbpAt(particles, nm));
      const { adg443, aph443 } = qaaPartition(Rrs, {
        a412: a(412) - aw[412],
        a443: a(443) - aw[443],
      });
      const ours = {
        eta: particles.eta,
        bbp_555: bbpAt(particles, 555),
        adg_443: adg443,
        aph_443: aph443,
      };
      for (const nm of [412, 443, 489, 510, 555]) ours[`a_${nm}`] = a(nm);
      for (const [name, value] of Object.entries(ours))
        expect(value / station[name]).toBeCloseTo(1, 7);
      branches.add(particles.referenceNm);
    }
    expect(branches).toEqual(new Set([555, 670]));
  });

  test('pure seawater is the published table', () => {
    for (const row of table('reference/water/pure_seawater_350-800nm.csv')) {
      expect(pureSeawater(row.nm).aw / row.aw_paper000).toBeCloseTo(1, 3);
      expect(pureSeawater(row.nm).bbw / row.bbw_zhang2009_20C_35psu).toBeCloseTo(1, 3);
    }
  });
});

test('tables are never extrapolated', () => {
  expect(() => pureSeawater(349)).toThrow(RangeError);
  expect([399, 400, 405, 411].map((nm) => interpolate([400, 410], [1, 3], nm))).toEqual([
    NaN,
    1,
    2,
    NaN,
  ]);
});

test('Kd follows the published equations', () => {
  // Worked by hand for a = 0.1, bb = 0.01, bbw = 0.004 and a sun at 30 degrees; 1 - 0.52 exp(-1.08) = 0.82341.
  expect(kdLee2005(0.1, 0.01, 0.004, 30)).toBeCloseTo(0.115 + 0.0418 * 0.82341, 6);
  expect(kdLee2013(0.1, 0.01, 0.004, 30)).toBeCloseTo(0.115 + 0.04259 * 0.894 * 0.82341, 6);
  expect(kdLee2013(0.3, 0, 0, 0)).toBe(0.3);
});

test("a red band outside QAA's limits is replaced, and one within them is kept", () => {
  expect(plausibleRed(0.005, 0.002, 0.0002)).toBe(0.0002);
  for (const red of [-0.0001, 0, 0.01])
    expect(plausibleRed(0.005, 0.002, red)).toBeCloseTo(1.4654e-4, 7);
});
