import { readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { joinRows } from '@nearblue/store/fields';
import { dayOf } from '@nearblue/core/periods';
import { findSpectrometer, spectrumOf } from '@nearblue/sensors';
import { describeWith, python, scratchFolders } from '@nearblue/testing';
import { parseOrbitName, withOrbit } from './index';

const scratch = scratchFolders();
const [LINES, PIXELS] = [6, 5];

function write(sensor, more = {}) {
  const request = { folder: scratch(), sensor, lines: LINES, pixels: PIXELS, ...more };
  const { paths, spectra } = python('write_orbits.py', request);
  const of = (test) => paths.filter((path) => test(parseOrbitName(basename(path)).kind));
  const files = {
    radiances: of((kind) => !['sun', 'companion'].includes(kind)),
    sun: of((kind) => kind === 'sun')[0],
    companions: of((kind) => kind === 'companion'),
  };
  return { files, spectra };
}

/** With `every`, the spectra of only every so many pixels are read. */
const read = (sensor, files, every = 1) =>
  withOrbit(sensor, files, async (orbit) => {
    const blocks = Array.from(orbit.blocks(), ({ places, flagged, ice, spectra }) => ({
      ...places,
      ice,
      flagged: Float32Array.from(flagged),
      spectra: spectra([...flagged.keys()].filter((i) => i % every === 0)),
    }));
    return { ...orbit, count: blocks.length, ...joinRows(blocks) };
  });

const where = (column) => [...column.keys()].filter((i) => column[i]);

test('the spectrometers have the 70 and 74 wavelengths of the paper', () => {
  const counts = ['tropomi', 'omi', 'pace-oci'].map(
    (id) => spectrumOf(findSpectrometer(id)).length,
  );
  expect(counts).toEqual([70, 74, 73]);
});

test.each([
  [
    'S5P_RPRO_L1B_RA_BD4_20180430T001950_20180430T020120_02818_03_020100_20220630T035011.nc',
    'tropomi',
    'band4',
    '2818',
    '2018-04-30T00:19:50Z',
  ],
  [
    'S5P_OFFL_L2__AER_AI_20180430T001950_20180430T020120_02818_01_010000_20180430T035011.nc',
    'tropomi',
    'companion',
    '2818',
    '2018-04-30T00:19:50Z',
  ],
  [
    'OMI-Aura_L1-OML1BRUG_2016m0401t2215-o62308_v003-2016m0402t041806.he4',
    'omi',
    'uv',
    '62308',
    '2016-04-01T22:15:00Z',
  ],
  [
    'PACE_OCI.20250507T170659.L1B.V3.nc',
    'pace-oci',
    'blue',
    '20250507T170659',
    '2025-05-07T17:06:59Z',
  ],
])('the name %s is read', (name, sensor, kind, orbit, start) => {
  expect(parseOrbitName(name)).toMatchObject({ sensor, kind, orbit, startMs: Date.parse(start) });
});

test.each([
  'PACE_OCI.20250507T170659.L2.OC_AOP.V3_0.nc',
  'PACE_OCI.20250507T170659.L1B.V3.nc.md5',
  'OMI-Aura_L3-OMTO3e_2012m0213_v003-2012m0215t021315.he5',
  'S5P_OFFL_L1B_RA_BD5_20180430T001950_20180430T020120_02818_01_010000_20180430T035011.nc',
])('%s is no file of an orbit', (name) => {
  expect(parseOrbitName(name)).toBeUndefined();
});

describeWith('python')('orbits that netCDF4 wrote', () => {
  test.each([
    ['tropomi', [2]],
    ['omi', [2, 10]],
    ['pace-oci', [2, 15, 16, 17, 18, 19]],
  ])(
    "%s's spectra equal NumPy's, and its flags, times and corners are read",
    async (sensor, flagged) => {
      const { files, spectra } = write(sensor, { expect: true });
      const orbit = await read(sensor, files);
      const errors = spectra.flatMap((row, i) =>
        row.map((value, band) => {
          const own = orbit.spectra[band][i];
          return value === null ? Number(!Number.isNaN(own)) : Math.abs(own / value - 1);
        }),
      );
      expect(errors).toHaveLength(LINES * PIXELS * orbit.spectra.length);
      expect(Math.max(...errors)).toBeLessThan(1e-6);
      // One bad channel leaves a spectrum whole, and a run of them does not.
      expect(where(spectra.map((row) => row.includes(null)))).toEqual([PIXELS + 3]);
      expect(where(orbit.flagged)).toEqual(flagged);

      // At 01:30 UTC, the two sides of the date line are on different days.
      expect([orbit.day[0], orbit.day[4]]).toEqual([dayOf(2020, 10, 15), dayOf(2020, 10, 14)]);
      expect([orbit.secondsUtc[0], orbit.secondsUtc[4]]).toEqual([5400, 91_800]);
      expect([
        orbit.sunZenithDeg[6],
        orbit.viewZenithDeg[6],
        orbit.azimuthDeg[6],
        orbit.across[6],
      ]).toEqual([31, 2, 90, 0.25]);
      const corners = (axis, i) =>
        axis.map((corner) => Number(((corner[i] + 360) % 360).toFixed(3))).sort();
      expect(corners(orbit.cornerLon, 7)).toEqual([179.95, 179.95, 180.05, 180.05]);
      expect(corners(orbit.cornerLat, 0)).toEqual([349.975, 349.975, 350.025, 350.025]);
      expect(orbit).toMatchObject({ simulated: true, real: false, given: [] });
    },
  );

  test.each([
    ['tropomi', 450, 40],
    ['pace-oci', 1272, 50],
  ])(
    'a swath of %s at its real width is read in blocks, which join up',
    async (sensor, pixels, lines) => {
      const orbit = await read(sensor, write(sensor, { pixels, lines }).files, pixels);
      expect(orbit.count).toBe(2);
      for (let line = 0; line < lines; line++) {
        const north = Math.max(...orbit.cornerLat.map((corner) => corner[line * pixels]));
        expect(north).toBeCloseTo(-10 + 0.05 * line + 0.025, 4);
        const reflectance =
          (Math.PI * orbit.spectra[0][line]) / Math.cos(((30 + (line % 7)) * Math.PI) / 180);
        expect(reflectance).toBeCloseTo(0.33 * (1 + 0.0073 * Math.sin(320 / 1.3 + line)), 2.7);
      }
    },
  );

  test.each(['tropomi', 'omi'])("%s's companions give cloud, aerosol and ice", async (sensor) => {
    const orbit = await read(sensor, write(sensor, { companions: LINES, real: true }).files);
    expect(orbit).toMatchObject({
      simulated: false,
      real: true,
      given: ['cloudFraction', 'aerosolIndex', 'ice'],
    });
    expect(orbit.cloudFraction[2 * PIXELS + 3]).toBeCloseTo(0.3, 6);
    expect(orbit.aerosolIndex[2 * PIXELS + 3]).toBe(2);
    expect(where(orbit.ice)).toEqual([20, 21, 22, 23, 24]);
  });

  test.each([
    [
      'tropomi',
      { without: 'OBSERVATIONS/radiance' },
      'RA_BD3',
      'no variable BAND3_RADIANCE/STANDARD_MODE/OBSERVATIONS/radiance(time, scanline, ground_pixel, spectral_channel)',
    ],
    [
      'tropomi',
      { without: 'INSTRUMENT/calibrated_wavelength' },
      'IR_UVN',
      'no variable BAND3_IRRADIANCE/STANDARD_MODE/INSTRUMENT/calibrated_wavelength',
    ],
    [
      'tropomi',
      { without: 'GEODATA/latitude_bounds' },
      'RA_BD4',
      'GEODATA/latitude_bounds(time, scanline, ground_pixel, ncorner)',
    ],
    [
      'tropomi',
      { rename: ['ground_pixel', 'row'] },
      'RA_BD3',
      '(time, scanline, row, spectral_channel), where (time, scanline, ground_pixel, spectral_channel) were looked for',
    ],
    [
      'tropomi',
      { companions: LINES - 1 },
      'NO2',
      'cloud_fraction_crb has 5 along scanline, where 6 were looked for',
    ],
    [
      'omi',
      { without: 'OBSERVATIONS/xtrack_quality' },
      'OML1BRUG',
      'no variable BAND2_RADIANCE/STANDARD_MODE/OBSERVATIONS/xtrack_quality',
    ],
    [
      'omi',
      { companions: LINES, without: 'Data Fields/CloudFraction', rename: ['nXtrack', 'x'] },
      'OMAERUV',
      'where (scanline, ground_pixel) were looked for',
    ],
    [
      'pace-oci',
      { without: 'observation_data/rhot_blue' },
      'L1B',
      'no variable observation_data/rhot_blue(blue_bands, scans, pixels)',
    ],
    [
      'pace-oci',
      { rename: ['scans', 'lines'] },
      'L1B',
      'where (blue_bands, scans, pixels) were looked for',
    ],
  ])(
    '%s with %j gets an error that names what was looked for',
    async (sensor, fault, file, words) => {
      await expect(read(sensor, write(sensor, fault).files)).rejects.toMatchObject({
        path: expect.stringContaining(file),
        message: expect.stringContaining(words),
      });
    },
  );

  test("PACE's older names of dimensions are taken", async () => {
    const { files } = write('pace-oci', { rename: ['scans', 'number_of_scans'] });
    expect((await read('pace-oci', files)).lat).toHaveLength(LINES * PIXELS);
  });

  test('bands of different lengths, and a file cut short, are blamed by name', async () => {
    const [{ files }, other] = [write('tropomi'), write('tropomi', { lines: LINES + 1 })];
    const mixed = { ...files, radiances: [files.radiances[0], other.files.radiances[1]] };
    await expect(read('tropomi', mixed)).rejects.toThrow('has 7 along scanline, where 6');
    writeFileSync(files.sun, readFileSync(files.sun).subarray(0, 5000));
    await expect(read('tropomi', files)).rejects.toMatchObject({
      name: 'BadFileError',
      path: files.sun,
    });
  });
});
