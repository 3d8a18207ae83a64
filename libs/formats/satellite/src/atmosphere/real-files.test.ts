import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { dayOf } from '@nearblue/core/periods';
import { describeWith, python, reference, referenceFiles, scratchFolders } from '@nearblue/testing';
import {
  datesInName,
  OMI_WAVELENGTHS_NM,
  readAncillary,
  readAtmosphereHeader,
  readOmiIrradiance,
} from './index';

const scratch = scratchFolders();
const real = (name) => reference(`satellite/atmosphere/${name}`);
const MET = real('N201814112_MERRA2_1h.nc');
const TO3D = real('OMI-Aura_L3-OMTO3d_2016m0331_v003.he5');
const TO3E = real('OMI-Aura_L3-OMTO3e_2017m0105_v003-2017m0203t091906.he5');
const UV_SUBSET = real('OMI-Aura_L3-OMUVBd_2023m1001_v003.nc4');
const UV = real('OMI-Aura_L3-OMUVBd_2024m1001_v003-2024m1005t090002.he5');
const DEEP_BLUE_NAME = 'SWDB_L3M10_004_aerosol_optical_thickness_550_land_ocean';
const DEEP_BLUE = real(`scrubbed.${DEEP_BLUE_NAME}.20010401.nc`);

const OZONE_FIELD = 'HDFEOS/GRIDS/OMI Column Amount O3/Data Fields/ColumnAmountO3';
const UV_FIELDS = 'HDFEOS/GRIDS/OMI UVB Product/Data Fields';

const afternoon = (day) => ({ kind: 'day', days: { first: day, last: day }, pass: 'afternoon' });
const noon = { kind: 'instants', timesMs: [Date.UTC(2018, 4, 21, 12)] };
const april = { kind: 'month', days: { first: dayOf(2001, 4, 1), last: dayOf(2001, 4, 30) } };

/** Each file's product, input and time, the variable behind it, and that variable's factor. */
const FILES = [
  [MET, 'OBPG MET', 'ozone', noon, 'TO3', 1],
  [TO3D, 'OMTO3d', 'ozone', afternoon(dayOf(2016, 3, 31)), OZONE_FIELD, 1],
  [TO3E, 'OMTO3e', 'ozone', afternoon(dayOf(2017, 1, 5)), OZONE_FIELD, 1],
  [UV_SUBSET, 'OMUVBd', 'lwp', afternoon(dayOf(2023, 10, 1)), 'CloudOpticalThickness', 1 / 0.156],
  [
    UV,
    'OMUVBd',
    'lwp',
    afternoon(dayOf(2024, 10, 1)),
    `${UV_FIELDS}/CloudOpticalThickness`,
    1 / 0.156,
  ],
  [DEEP_BLUE, 'SWDB_L3M10', 'aot', april, DEEP_BLUE_NAME, 1],
] as const;

/** The values in a box, without the missing ones. */
function within(field, south, north, west = -180, east = 180): number[] {
  return Array.from<number>(field).filter((value, cell) => {
    const [lat, lon] = [89.5 - Math.floor(cell / 360), (cell % 360) - 179.5];
    return lat > south && lat < north && lon > west && lon < east && !Number.isNaN(value);
  });
}
const mean = (values) => values.reduce((a, b) => a + b, 0) / values.length;

/** The cells that differ by more than single precision, or are missing on one side only. */
const differing = (ours, theirs, factor) =>
  theirs.flatMap((value, cell) => {
    const same =
      value === null
        ? Number.isNaN(ours[cell])
        : Math.abs(ours[cell] - value * factor) <= 1e-6 * value * factor;
    return same ? [] : [{ cell, ours: ours[cell], theirs: value }];
  });

describeWith('data')('real atmosphere files', () => {
  test('are all in this list', () => {
    expect(referenceFiles('satellite/atmosphere', /./)).toEqual(FILES.map(([path]) => path));
  });

  test.each(FILES)(
    '%#: say what they are, under any name',
    async (path, product, input, timing) => {
      const header = {
        product,
        inputs: [input],
        timing,
        reanalysis: path === MET,
        simulated: false,
      };
      const renamed = join(scratch(), 'download');
      copyFileSync(path, renamed);
      expect(await readAtmosphereHeader(path)).toEqual(header);
      expect(await readAtmosphereHeader(renamed)).toEqual(header);
      const may21 = { first: dayOf(2018, 5, 21), last: dayOf(2018, 5, 21) };
      expect(datesInName(basename(path))).toEqual('days' in timing ? timing.days : may21);
    },
  );

  test('MERRA-2 has ozone everywhere, and most in the northern spring', async () => {
    const [ozone] = await readAncillary(MET, 'ozone');
    expect(within(ozone, -90, 90)).toHaveLength(180 * 360);
    expect(mean(within(ozone, 55, 90))).toBeGreaterThan(mean(within(ozone, -90, -55)) + 50);
    expect(mean(within(ozone, -15, 15))).toBeGreaterThan(240);
    expect(mean(within(ozone, -15, 15))).toBeLessThan(290);
  });

  test('OMI sees nothing in the polar night', async () => {
    const [[march], [january]] = [
      await readAncillary(TO3D, 'ozone'),
      await readAncillary(TO3E, 'ozone'),
    ];
    expect(within(march, -90, -87)).toEqual([]);
    expect(mean(within(march, 60, 90))).toBeGreaterThan(350);
    expect(within(january, 68, 90)).toEqual([]);
    expect(within(january, -90, -70).length).toBeGreaterThan(0.9 * 20 * 360);
  });

  test("OMI's UV shows the Sun's strength and the ozone hole", async () => {
    const [at305, at324, at380] = await Promise.all(
      ([305, 324, 380] as const).map((nm) => readOmiIrradiance(UV, nm, 'clear')),
    );
    // The Sun gives about 1.2 W m-2 nm-1 at 380 nm, and clear air passes three quarters of it.
    expect(mean(within(at380, -10, 5))).toBeGreaterThan(0.75);
    expect(mean(within(at380, -10, 5))).toBeLessThan(1.2);
    // On 1 October the noon sun is equally high at 70 S and 63 N.
    const ratio = at305.map((value, cell) => value / at324[cell]);
    expect(Math.max(...within(ratio, -71, -69))).toBeGreaterThan(
      2 * Math.max(...within(ratio, 62, 64)),
    );
  });

  test('the subset of OMUVBd lies over the Gulf of Finland, and nowhere else', async () => {
    const [lwp] = await readAncillary(UV_SUBSET, 'lwp');
    expect([within(lwp, 58, 61, 24, 27).length, within(lwp, -90, 90).length]).toEqual([9, 9]);
  });

  test('Deep Blue shows dust off the Sahara and China, and clean air in the South Pacific', async () => {
    const [aot] = await readAncillary(DEEP_BLUE, 'aot');
    expect(mean(within(aot, 5, 20, -25, 15))).toBeGreaterThan(0.35);
    expect(mean(within(aot, 30, 42, 110, 135))).toBeGreaterThan(0.35);
    expect(mean(within(aot, -40, -20, -150, -90))).toBeLessThan(0.15);
  });

  test('ocean-colour granules are not atmosphere files', async () => {
    const granules = referenceFiles('satellite', /^(l2|l3b|l3m|pace).*\.nc$/);
    expect(granules.length).toBeGreaterThan(20);
    for (const path of granules) expect(await readAtmosphereHeader(path)).toBeUndefined();
  });

  test('garbled structure is reported as a bad file, wherever it lies', async () => {
    const [whole, path] = [readFileSync(TO3D), join(scratch(), basename(TO3D))];
    const errors = [];
    for (let start = 100; start < 12_000; start += 100) {
      writeFileSync(path, Buffer.from(whole).fill(7, start, start + 16));
      await readAtmosphereHeader(path).catch((error) => errors.push(error));
    }
    expect(errors.filter(({ name }) => name !== 'BadFileError')).toEqual([]);
    expect(errors.map(({ message }) => message).join()).toContain('HDF5 structure cannot be read');
  });

  test('an HDF4 file of ocean colour is no ancillary file', async () => {
    const path = reference('satellite/hdf4/S2010006.L3b_DAY_RRS.main');
    expect(await readAtmosphereHeader(path)).toBeUndefined();
  });
});

describeWith('data', 'python')("real atmosphere files, against NetCDF's own library", () => {
  test('every input agrees in every cell', async () => {
    const maps = FILES.map(([path, , , , variable]) => ({ path, variable }));
    const theirs = python('read_atmosphere.py', { maps });
    for (const [i, [path, , input, , , factor]] of FILES.entries()) {
      const fields = await readAncillary(path, input);
      expect(fields).toHaveLength(1);
      expect([path, differing(fields[0], theirs[i], factor).slice(0, 3)]).toEqual([path, []]);
    }
  });

  test('every irradiance agrees in every cell', async () => {
    const cases = OMI_WAVELENGTHS_NM.flatMap(
      (nm) =>
        [
          { path: UV, nm, sky: 'all', variable: `${UV_FIELDS}/Irradiance${nm}` },
          { path: UV, nm, sky: 'clear', variable: `${UV_FIELDS}/CSIrradiance${nm}` },
          { path: UV_SUBSET, nm, sky: 'all', variable: `Irradiance${nm}` },
        ] as const,
    );
    const maps = cases.map(({ path, variable }) => ({ path, variable }));
    const theirs = python('read_atmosphere.py', { maps });
    for (const [i, { path, nm, sky }] of cases.entries())
      expect(
        differing(await readOmiIrradiance(path, nm, sky), theirs[i], 1e-3).slice(0, 3),
      ).toEqual([]);
  });
});
