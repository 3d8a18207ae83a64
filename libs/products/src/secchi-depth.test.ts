import { readFileSync } from 'node:fs';
import { jest } from '@jest/globals';
import { FLAGS } from '@nearblue/product';
import * as optics from '@nearblue/science/optics';
import { describeWith, reference } from '@nearblue/testing';
import { parse } from 'csv-parse/sync';

/** The spreadsheet's own constants for pure water. */
const aw = { 412: 0.0031, 443: 0.0048, 489: 0.0132, 510: 0.0302, 555: 0.0596, 670: 0.439 };
const bbw = { 412: 0.0034, 443: 0.0025, 489: 0.00158, 510: 0.00133, 555: 0.0009, 670: 0.00034 };

jest.unstable_mockModule('@nearblue/science/optics', () => ({
  ...optics,
  pureSeawater: (nm) => ({ wavelengthNm: nm, aw: aw[nm], bbw: bbw[nm] }),
}));
const { secchiDepth } = await import('./secchi-depth');

const BANDS_NM = [412, 443, 489, 510, 555, 670];

function estimate(rows, sunZenithDeg = undefined) {
  const Rrs = BANDS_NM.map((_, b) => Float32Array.from(rows, (row) => row[b]));
  const { values, flags } = secchiDepth.compute({
    spectra: { bandsNm: BANDS_NM, Rrs, sunZenithDeg },
  });
  return { depths: [...values.Zsd], flags: [...flags] };
}

describeWith('data')("with the absorption and backscattering of the IOCCG's spreadsheet", () => {
  test.each([0, 30])("it is the paper's depth at a solar zenith angle of %d degrees", (sza) => {
    const stations = parse(readFileSync(reference('reference/qaa/qaa_v6_ioccg_spreadsheet.csv')), {
      columns: true,
      cast: true,
    });
    const expected = stations.map((station) => {
      const [clearest] = [443, 489, 510, 555]
        .map((nm) => {
          const [a, bb] = [
            station[`a_${nm}`],
            bbw[nm] + station.bbp_555 * (555 / nm) ** station.eta,
          ];
          const scattering =
            (1 - (0.265 * bbw[nm]) / bb) * 4.259 * (1 - 0.52 * Math.exp(-10.8 * a)) * bb;
          return { Kd: (1 + 0.005 * sza) * a + scattering, Rrs: station[`Rrs_${nm}`] };
        })
        .sort((a, b) => a.Kd - b.Kd);
      return Math.log(Math.abs(0.14 - clearest.Rrs) / 0.013) / (2.5 * clearest.Kd);
    });
    const { depths } = estimate(
      stations.map((station) => BANDS_NM.map((nm) => station[`Rrs_${nm}`])),
      stations.map(() => sza),
    );
    expect(Math.max(...depths.map((depth, i) => Math.abs(depth / expected[i] - 1)))).toBeLessThan(
      1e-5,
    );
  });
});

test('no water is clearer than pure seawater, and water as bright as the disk has no depth', () => {
  const gyre = [0.014, 0.0105, 0.0065, 0.0032, 0.0013, 0.0001];
  const { depths, flags } = estimate([gyre, BANDS_NM.map(() => 0.15)]);
  expect(depths[0]).toBeGreaterThan(30);
  expect(depths[0]).toBeLessThan(Math.log(0.14 / 0.013) / (2.5 * aw[443]));
  expect([flags[0], depths[1], flags[1] & FLAGS.non_physical]).toEqual([
    0,
    NaN,
    FLAGS.non_physical,
  ]);
});
