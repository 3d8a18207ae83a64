import { binGrid } from '@nearblue/core/grid';
import { withNetcdf } from '../netcdf';
import { formatRange, isoDate } from '@nearblue/core/periods';
import { findSensor } from '@nearblue/sensors';
import { describeWith, reference } from '@nearblue/testing';
import { spanOf } from './identity';
import {
  dataDays,
  describeGranule,
  flagMask,
  footprintOf,
  openSwath,
  parseName,
  readPlanes,
  standardFlags,
} from './index';

test.each([
  ['AQUA_MODIS.20171231T190001.L2.OC.nc', 'modis-aqua l2 2017-12-31'],
  ['JPSS1_VIIRS.20240227T000000.L2.OC.nc', 'viirs-noaa20 l2 2024-02-27'],
  ['JPSS2_VIIRS.20240227T000000.L2.OC.NRT.nc', 'viirs-noaa21 l2 2024-02-27 NRT'],
  ['SNPP_VIIRS.20250623.L3m.DAY.RRS.Rrs_443.4km.NRT.nc', 'viirs-snpp l3m 2025-06-23 NRT'],
  [
    'SEASTAR_SEAWIFS_GAC.20000601_20000630.L3m.MO.CHL.chlor_a.9km.nc',
    'seawifs l3m 2000-06-01..2000-06-30',
  ],
  ['PACE_OCI.20240305_20240312.L3m.8D.AOP.V3_2.4km.nc', 'pace-oci l3m 2024-03-05..2024-03-12'],
  ['AQUA_MODIS.20150908.L3b.DAY.PAR.x.nc', 'modis-aqua l3b 2015-09-08'],
  ['A2007145181500.L2_LAC_OC.x.nc', 'modis-aqua l2 2007-05-25'],
  ['V2012002205400.L2_SNPP_OC.nc', 'viirs-snpp l2 2012-01-02'],
  ['V2018006230000.L2_JPSS1_OC.nc', 'viirs-noaa20 l2 2018-01-06'],
  ['A20103552011079.L3m_SNWI_RRS_Rrs_555_4km.nc', 'modis-aqua l3m 2010-12-21..2011-03-20'],
  ['T2010001.L3m_DAY_CHL_chlor_a_4km.nc', 'modis-terra l3m 2010-01-01'],
  ['C1980001.L3m_DAY_CHL_chlor_a_4km.nc', 'undefined l3m 1980-01-01'],
  ['S3A_OLCI_ERRNT.20251001.L3m.DAY.RRS.Rrs_665.4km.nc', 'olci-s3a l3m 2025-10-01'],
  ['S3B_OLCI_EFRNT.20250101T000134.L2.OC.nc', 'olci-s3b l2 2025-01-01'],
  ['ENVISAT_MERIS_FRS.20100101T000134.L2.OC.nc', 'meris l2 2010-01-01'],
])('the name %s', (name, expected) => {
  const { sensor, level, days, nrt } = parseName(name);
  expect(`${sensor} ${level} ${formatRange(days)}${nrt ? ' NRT' : ''}`).toBe(expected);
});

test("a name that the file's times contradict is not believed", () => {
  const coverage = {
    startMs: Date.parse('2024-06-04T23:36Z'),
    endMs: Date.parse('2024-06-06T01:39Z'),
  };
  expect(formatRange(spanOf(coverage, [parseName('PACE_OCI.20240601.L3m.DAY.CHL.nc')]))).toBe(
    '2024-06-05',
  );
});

test('packed reflectance that has lost its scale is refused, not taken at face value', () => {
  const variable = {
    path: '/Rrs_443',
    shape: [1, 1],
    attribute: () => undefined,
    read: () => Int16Array.of(-22000),
  };
  expect(() =>
    readPlanes([{ name: 'Rrs_443', variable }], { top: 0, left: 0, height: 1, width: 1 }),
  ).toThrow('no scale_factor');
});

describe("NASA's data day", () => {
  test.each([
    ['the Gulf of Mexico in the afternoon', '10T19:00', [-98, -80], '10 10'],
    ['Hawaii, just after midnight UTC', '10T02:00', [-175, -150], '09 09'],
    ['New Zealand, at the same hour', '10T02:00', [150, 175], '10 10'],
    ['Siberia, late in the day', '10T22:00', [150, 175], '11 11'],
    ['across the date line, early', '10T02:00', [170, 195], '09 10'],
    ['across the date line, shifted back over midnight', '10T01:00', [170, 195], '09 10'],
    ['across the date line at noon, mostly east of Greenwich', '10T12:00', [120, 190], '09 10'],
    ['across the date line at noon, mostly west of it', '10T12:00', [170, 240], '10 11'],
    ['over a pole at noon', '10T12:00', 'pole', '10 10'],
    ['over a pole, late', '10T22:00', 'pole', '10 11'],
  ])('%s', (_what, time, where, expected) => {
    const footprint =
      where === 'pole'
        ? { west: -180, east: 180, pole: true }
        : { west: where[0], east: where[1], pole: false };
    const { negative, positive } = dataDays(Date.parse(`2015-09-${time}Z`), 13.6, footprint);
    expect([negative, positive].map((day) => isoDate(day).slice(8)).join(' ')).toBe(expected);
  });

  test("SeaWiFS's two drift fits meet when its orbit was raised", () => {
    const hour = (date) => findSensor('seawifs').crossingHour(Date.parse(date));
    expect(hour('2002-06-01')).toBe(12);
    expect(hour('2010-07-09')).toBeGreaterThan(14);
    expect(hour('2010-07-09')).toBeCloseTo(hour('2010-07-11'), 1);
  });

  test('a footprint knows the date line, Greenwich, the pole and missing positions', () => {
    expect(footprintOf([175, -178, 174, -179], 2)).toEqual({ west: 174, east: 182, pole: false });
    expect(footprintOf([-178, 175, -179, 174], 2)).toEqual({ west: 174, east: 182, pole: false });
    expect(footprintOf([NaN, NaN, 355, 5, -4, NaN], 2)).toEqual({ west: -5, east: 5, pole: false });
    expect(footprintOf([-45, 0, 45, -90, 10, 90, -135, 180, 135], 3).pole).toBe(true);
    expect(footprintOf([NaN, -999], 2)).toBeUndefined();
  });
});

describeWith('data')('real files', () => {
  const open = (path, use) => withNetcdf(reference(`satellite/${path}`), use);

  test.each([
    ['l2/A2007145181500.L2_LAC_OC.x.nc', 'modis-aqua l2 2007-05-25'],
    ['l3b/S2008001.L3b_DAY_RRS.nc', 'seawifs l3b 2008-01-01'],
    ['l3m/A2016241.L3m_DAY_POC_poc_4km.nc', 'modis-aqua l3m 2016-08-28 NRT'],
    ['l3m/S20031101.L3m_DAY_CHL_chlor_a_9km.nc', 'seawifs l3m 2003-11-01'],
    ['l3m/S20092742009304.L3m_MO_CHL_chlor_a_9km.nc', 'seawifs l3m 2009-10-01..2009-10-31'],
    [
      'l3m/pace_chl_daily/PACE_OCI.20240609.L3m.DAY.CHL.V2_0.chlor_a.0p1deg.NRT.nc',
      'pace-oci l3m 2024-06-09 NRT',
    ],
    [
      'l3m/9km_aggregate__MODIS_AQUA_L3_SST_THERMAL_8DAY_9KM_DAYTIME.nc',
      // Its time axis and start_date say so. Its other attributes are those of a later file.
      'modis-aqua l3m 2002-07-04..2002-07-11',
    ],
    ['pace/pace_l2_sample.nc', 'pace-oci l2 2025-03-05'],
    ['pace/pace_l3_sample.nc', 'pace-oci l3m 2024-12-21..2025-03-20'],
  ])('%s is known by its contents, under any name', async (path, expected) => {
    const { sensor, level, days, nrt } = await open(path, (file) =>
      describeGranule(file, 'V2001001.L3m_DAY_SNPP_CHL.nc'),
    );
    expect(`${sensor} ${level} ${formatRange(days)}${nrt ? ' NRT' : ''}`).toBe(expected);
  });

  test("the flags make NASA's mask, and pass the pixels that the data's manifest counts", async () => {
    await open('l2/A2007145181500.L2_LAC_OC.x.nc', (file) => {
      const flags = openSwath(file).flags();
      const mask = flagMask(flags, standardFlags());
      expect(mask).toBe(0x0669d73b);
      expect(flags.read().filter((value) => !(value & mask))).toHaveLength(15_614);
    });
  });

  test("the grid's rows are those of a real file's BinIndex", async () => {
    const { max } = await open('l3b/AQUA_MODIS.20150908.L3b.DAY.PAR.x.nc', (file) =>
      file.variable('level-3_binned_data/BinIndex').readColumns(),
    );
    expect(Array.from(binGrid(4320).binsInRow)).toEqual(Array.from(max));
  });
});
