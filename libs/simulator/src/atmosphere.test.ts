import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { readAncillary, readAtmosphereHeader } from '@nearblue/satellite/atmosphere';
import { dayOf } from '@nearblue/core/periods';
import { createStore } from '@nearblue/store';
import { describeWith, python, scratchFolders } from '@nearblue/testing';
import { atmosphereFolder, simulatorTasks, writeMerra, writeModis } from './index';

const scratch = scratchFolders();
const day = dayOf(2012, 12, 5);
const TERRA = 'MOD08_D3.A2012340.061.2012341120000.hdf.nc4';
const AQUA = 'MYD08_D3.A2012340.061.2012341120000.hdf.nc4';
const AQUA_MONTH = 'MYD08_M3.A2012336.061.2013001120000.hdf.nc4';
const MERRA = 'MERRA2_400.tavg1_2d_slv_Nx.20121205.nc4';
const MERRA_MONTH = 'MERRA2_400.tavgM_2d_slv_Nx.201212.nc4';

const rows = (field, north, south) => field.subarray((90 - north) * 360, (90 - south) * 360);
const missing = (values) => values.filter(Number.isNaN).length / values.length;
const at = (field, lat, lon) => field[Math.floor(90 - lat) * 360 + Math.floor(lon + 180)];

async function simulate(root, spans = ['day', 'month']) {
  const store = await createStore(root);
  for (const span of spans) await simulatorTasks.simulateAtmosphere(store, { span, day });
  return store.locate(atmosphereFolder);
}

describe('the simulated atmosphere', () => {
  const root = scratch();
  let folder: string;
  beforeAll(async () => {
    folder = await simulate(root);
  });
  const read = async (name, input) => (await readAncillary(join(folder, name), input))[0];

  test('has published names, and says what it is and that it is simulated', async () => {
    const names = readdirSync(folder).sort();
    expect(names).toEqual([MERRA, MERRA_MONTH, TERRA, AQUA, AQUA_MONTH]);
    const days = { first: day, last: day };
    const month = { kind: 'month', days: { first: dayOf(2012, 12, 1), last: dayOf(2012, 12, 31) } };
    const timesMs = [2, 8, 14, 20].map((hour) => Date.UTC(2012, 11, 5, hour, 30));
    const headers = await Promise.all(
      names.map((name) => readAtmosphereHeader(join(folder, name))),
    );
    expect(headers.map(({ simulated, inputs, timing }) => [simulated, inputs, timing])).toEqual([
      [true, ['ozone', 'sst'], { kind: 'instants', timesMs }],
      [true, ['ozone', 'sst'], month],
      [true, ['aot', 'lwp'], { kind: 'day', days, pass: 'morning' }],
      [true, ['aot', 'lwp'], { kind: 'day', days, pass: 'afternoon' }],
      [true, ['aot', 'lwp'], { ...month, pass: 'afternoon' }],
    ]);
  });

  test('has gaps between swaths and in the polar night, and other cloud in the morning', async () => {
    const [morning, afternoon] = [await read(TERRA, 'lwp'), await read(AQUA, 'lwp')];
    expect(missing(rows(afternoon, 90, 67))).toBe(1);
    expect(missing(rows(afternoon, 5, -5))).toBeCloseTo(0.15, 1);
    expect(missing(rows(afternoon, -40, -90))).toBe(0);
    const changed = rows(morning, -40, -70).filter(
      (lwp, i) => lwp !== rows(afternoon, -40, -70)[i],
    );
    expect(changed.length).toBeGreaterThan(0.8 * 30 * 360);
  });

  test('has a monthly mean wherever the sun rises', async () => {
    // On 1 December the declination is -21.8 degrees, and refraction adds 0.8.
    for (const input of ['aot', 'lwp'])
      expect(missing(rows(await read(AQUA_MONTH, input), 70, -90))).toBe(0);
    for (const input of ['ozone', 'sst']) expect(missing(await read(MERRA_MONTH, input))).toBe(0);
  });

  test('has the same values every time, and is not written twice', async () => {
    const stamps = () => readdirSync(folder).map((name) => statSync(join(folder, name)).mtimeMs);
    const before = stamps();
    await simulate(root);
    expect(stamps()).toEqual(before);
    const again = await simulate(scratch(), ['month']);
    // HDF5 stamps each object with the time of writing, so the files' bytes do differ.
    for (const name of [MERRA_MONTH, AQUA_MONTH]) {
      for (const input of name.startsWith('MERRA') ? ['ozone', 'sst'] : ['aot', 'lwp']) {
        const [field] = await readAncillary(join(again, name), input);
        expect(
          Buffer.from(field.buffer).equals(Buffer.from((await read(name, input)).buffer)),
        ).toBe(true);
      }
    }
  });
});

test('fields given as functions come back in their place, time and units', async () => {
  const folder = scratch();
  const merra = await writeMerra(folder, {
    span: 'day',
    day,
    hours: [0, 12],
    stepDeg: 10,
    ozone: (lat, _lon, hour) => 300 + lat + hour,
    sst: (_lat, lon) => (lon < 0 ? 5 : NaN),
    lwp: () => 80,
  });
  expect((await readAncillary(merra, 'ozone')).map((field) => at(field, 40.5, 0.5))).toEqual([
    340, 352,
  ]);
  const [[sst], [lwp]] = [await readAncillary(merra, 'sst'), await readAncillary(merra, 'lwp')];
  expect([at(sst, 0, -90), at(sst, 0, 90), at(lwp, 0, 0)]).toEqual([
    expect.closeTo(5, 4),
    NaN,
    expect.closeTo(80, 4),
  ]);
  const aerosol = await writeMerra(folder, { span: 'month', day, stepDeg: 10, aot: () => 0.25 });
  expect(aerosol).toBe(join(folder, 'MERRA2_400.tavgM_2d_aer_Nx.201212.nc4'));
  expect(at((await readAncillary(aerosol, 'aot'))[0], 0, 0)).toBe(0.25);
});

describeWith('python')("NetCDF's own library", () => {
  test('finds a simulated MODIS value where it was put', async () => {
    const aot = (lat, lon) => (lat === 20.5 && lon === -30.5 ? 0.75 : NaN);
    const path = await writeModis(scratch(), { satellite: 'aqua', span: 'day', day, aot });
    const variable = 'Aerosol_Optical_Depth_Land_Ocean_Mean';
    const [theirs] = python('read_atmosphere.py', { maps: [{ path, variable }] });
    expect(theirs.filter((value) => value !== null)).toHaveLength(1);
    expect(at(theirs, 20.5, -30.5)).toBeCloseTo(0.75, 6);
  });
});
