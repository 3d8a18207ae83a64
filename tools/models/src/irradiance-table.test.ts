import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  CHANNELS,
  loadIrradianceTable,
  PROFILES,
  readTableFiles,
  solveSky,
  STREAMS,
} from '@nearblue/science/radiation';
import { describeWith, ROOT, scratchFolders } from '@nearblue/testing';
import {
  buildIrradianceTable,
  IRRADIANCE_AXES,
  IRRADIANCE_DESCRIPTION,
  writeIrradianceTable,
} from './build-irradiance';
import { offNodeErrors } from './irradiance-off-nodes';
import { DISORT_FLOOR, omiClasses, sizesOf, truthRows, uvIndexRows } from './irradiance-scores';
import {
  disortFluxes,
  libradtranErrors,
  libradtranSimpleError,
  madronichErrors,
  percentOff,
  sbdartErrors,
  tuvErrors,
  tuvIndexErrors,
  tuvOzoneErrors,
} from './irradiance-truth';

const scratch = scratchFolders();
const DOC = ['irradiance-table', 'validation']
  .map((page) => readFileSync(join(ROOT, `docs/reference/${page}.md`), 'utf8').replace(/ +/g, ' '))
  .join('');
const sizesIn = (cases, band) => sizesOf(cases.map((one) => one[band]));
const highSun = ({ sunDeg }) => sunDeg <= 75;

test("the shipped card has the tool's axes and settings", () => {
  const { card } = readTableFiles();
  expect(card).toEqual({ id: card.id, axes: IRRADIANCE_AXES, ...IRRADIANCE_DESCRIPTION });
});

test.each([
  ['tropical', 0, 0, 0],
  ['midlat_summer', 3, 3, 7],
  ['midlat_winter', -1, -1, -1],
])('the shipped table is a fresh solve at a node of %s', (profile, ozone, aot, lwp) => {
  const { ozoneDu, aot550, lwpGm2, sunZenithDeg } = IRRADIANCE_AXES;
  const sky = {
    profile,
    ozoneDu: ozoneDu.at(ozone),
    aot550: aot550.at(aot),
    lwpGm2: lwpGm2.at(lwp),
  };
  const out = new Float64Array(CHANNELS.length);
  const errors = solveSky(sky, sunZenithDeg).flatMap((solved, sun) => {
    loadIrradianceTable().under(sky)(sunZenithDeg[sun], out);
    return [...solved].map((value, c) => percentOff(out[c], value));
  });
  // Half a step of the encoding.
  expect(sizesOf(errors).worst).toBeLessThan(0.05);
});

test('a table that the tool writes is read back whole', async () => {
  const axes = { ozoneDu: [300], aot550: [0], lwpGm2: [0], sunZenithDeg: [0, 60] };
  const [folder, table] = [scratch(), buildIrradianceTable(axes)];
  await writeIrradianceTable(folder, table);
  expect(readTableFiles(folder)).toEqual(table);
  expect(table.values).toHaveLength(2 * PROFILES.length * 2 * CHANNELS.length);
});

test('interpolation adds under 1% to the solver, and no more than the manual says', () => {
  const errors = offNodeErrors(6);
  for (const [c, channel] of CHANNELS.entries()) {
    const cells = DOC.split(`| \`${channel}\` | `).at(-1).split(' |');
    errors.forEach((range, i) => {
      const stated = Number(cells[i].split('/')[2]);
      expect(sizesOf(range[c]).worst).toBeLessThanOrEqual(stated + 0.005);
      expect(stated).toBeLessThan(1);
    });
  }
});

test("the UV index is Madronich's, to a median of the 10% that his formula claims", () => {
  expect(sizesIn(madronichErrors(), 'error').median).toBeLessThan(10);
});

describeWith('data')('against other models', () => {
  test.each([16, STREAMS])("%i streams give DISORT's test fluxes to 0.5%%", (streams) => {
    const fluxes = disortFluxes(streams);
    expect(fluxes).toHaveLength(30);
    for (const { ours, theirs } of fluxes) {
      if (theirs > DISORT_FLOOR) expect(Math.abs(percentOff(ours, theirs))).toBeLessThan(0.5);
      else expect(Math.abs(ours)).toBeLessThan(1e-10);
    }
  });

  test.each([
    ['uva', 2, 5],
    ['uvb', 4, 10],
  ])("the table's %s is SBDART's to a median of %i%%, and 95%% to %i%%", (band, most, most95) => {
    const cases = sbdartErrors().filter(highSun);
    expect(cases).toHaveLength(258);
    expect(sizesIn(cases, band).median).toBeLessThan(most);
    expect(sizesIn(cases, band).p95).toBeLessThan(most95);
  });

  test("a clear sky is TUV's, whose sun is about 2% brighter, down to the horizon", () => {
    const cases = tuvErrors();
    expect(sizesIn(cases.filter(highSun), 'uva').worst).toBeLessThan(4);
    expect(sizesIn(cases.filter(highSun), 'uvb').worst).toBeLessThan(6);
    for (const band of ['uva', 'uvb']) expect(sizesIn(cases, band).worst).toBeLessThan(10);
  });

  test("erythemal irradiance is that of TUV's spectra, as closely as UV-A is", () => {
    expect(sizesIn(tuvIndexErrors(), 'error').worst).toBeLessThan(4);
  });

  test('the table answers to ozone as TUV does', () => {
    expect(sizesIn(tuvOzoneErrors(), 'uva').worst).toBeLessThan(0.5);
    expect(sizesIn(tuvOzoneErrors(), 'uvb').worst).toBeLessThan(3);
  });

  test.each(['clear', 'wc'])("the spectrum is that of libRadtran's example %s", (example) => {
    const { sum, byNm } = libradtranErrors(example);
    expect(Math.abs(sum)).toBeLessThan(3);
    expect(sizesOf(byNm).median).toBeLessThan(3);
  });

  test("the diffuse share is that of libRadtran's simplest example", () => {
    expect(Math.abs(libradtranSimpleError())).toBeLessThan(2);
  });

  test('cloud passes what OMI finds at 380 nm, to the 15% that droplets and ground can explain', async () => {
    for (const { cells, error } of await omiClasses()) {
      expect(cells).toBeGreaterThan(30);
      expect(Math.abs(error)).toBeLessThan(15);
    }
  });

  test('the manual has every figure', async () => {
    expect([...(await truthRows()), ...uvIndexRows()].filter((row) => !DOC.includes(row))).toEqual(
      [],
    );
  });
});
