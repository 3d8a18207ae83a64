// What can be told of a granule before it is opened.
import { SEEDED } from '@nearblue/testing';
import fc from 'fast-check';
import { dataDays, parseName, parsePublishedName, possibleDataDays } from './index';

test.each([
  ['AQUA_MODIS.20171231T190001.L2.OC.nc', 'OC'],
  ['PACE_OCI.20250305T160933.L2.OC_AOP.V3_1.NRT.nc', 'OC_AOP 3.1'],
  ['SNPP_VIIRS.20250623.L3m.DAY.RRS.Rrs_443.4km.NRT.nc', 'RRS Rrs_443 4km'],
  ['SEASTAR_SEAWIFS_GAC.20000601_20000630.L3m.MO.CHL.chlor_a.9km.nc', 'CHL chlor_a 9km'],
  ['PACE_OCI.20241221_20250320.L3m.SNWI.RRS.V3_1.Rrs.0p1deg.nc', 'RRS Rrs 0p1deg 3.1'],
  ['PACE_OCI.20240305_20240312.L3m.8D.AOP.V3_2.4km.nc', 'AOP 4km 3.2'],
  ['AQUA_MODIS.20150908.L3b.DAY.PAR.nc', 'PAR'],
  ['V2012002205400.L2_SNPP_OC.nc', 'OC'],
  ['S2008001.L3b_DAY_RRS.nc', 'RRS'],
  ['V2015009.L3m_DAY_SNPP_CHL_chlor_a_4km.nc', 'CHL chlor_a 4km'],
  ['A20103552011079.L3m_SNWI_RRS_Rrs_555_4km.nc', 'RRS Rrs_555 4km'],
  ['AQUA_MODIS.20150908.L3b.DAY.PAR.x.nc', ''],
  ['A2007145181500.L2_LAC_OC.x.nc', ''],
  ['AQUA_MODIS.20171231T190001.L2.OC (1).nc', ''],
])('%s promises "%s"', (name, promise) => {
  const { suite, product, grid, version } = parsePublishedName(name) ?? {};
  expect([suite, product, grid?.name, version].filter(Boolean).join(' ')).toBe(promise);
});

test('the name of a swath gives its start', () =>
  expect(
    ['AQUA_MODIS.20070525T181501.L2.OC.nc', 'A2007145181501.L2_LAC_OC.nc'].map(
      (name) => parseName(name).startMs,
    ),
  ).toEqual([0, 0].fill(Date.UTC(2007, 4, 25, 18, 15, 1))));

test('the true data days are always among the possible ones, with a rough outline or none', () => {
  const tenths = (min, max) =>
    fc.integer({ min: 10 * min, max: 10 * max }).map((value) => value / 10);
  const swaths = fc.record({
    minute: fc.integer({ min: 0, max: 1439 }),
    west: tenths(-180, 179),
    width: tenths(15, 60),
    off: tenths(-2, 2),
    lat: tenths(-85, 85),
  });
  fc.assert(
    fc.property(swaths, ({ minute, west, width, off, lat }) => {
      const startMs = Date.UTC(2010, 2, 10, 0, minute);
      const outline = [west + off, west + width - off].map((lon) => ({
        lat,
        lon: ((lon + 540) % 360) - 180,
      }));
      const truth = Object.values(
        dataDays(startMs, 13.6, { west, east: west + width, pole: false }),
      );
      for (const known of [outline, undefined])
        expect(possibleDataDays(startMs, 13.6, known)).toEqual(expect.arrayContaining(truth));
    }),
    { ...SEEDED, numRuns: 3000 },
  );
});

test('an outline far from the date line leaves one day', () =>
  expect(
    possibleDataDays(Date.UTC(2010, 2, 10, 17), 13.6, [
      { lat: 20, lon: -70 },
      { lat: 38, lon: -45 },
    ]),
  ).toEqual([Date.UTC(2010, 2, 10) / 864e5]));
