import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BadFileError } from '@nearblue/core/errors';
import { dayOf } from '@nearblue/core/periods';
import { describeWith, python, scratchFolders } from '@nearblue/testing';
import { readAncillary, readAtmosphereHeader, readOmiIrradiance } from './index';

const scratch = scratchFolders();
const leapDay = dayOf(2012, 2, 29);
const day = (pass?) => ({ kind: 'day', days: { first: leapDay, last: leapDay }, pass });
const month = (pass?) => ({ kind: 'month', days: { first: leapDay - 28, last: leapDay }, pass });
const instants = (...hours) => ({
  kind: 'instants',
  timesMs: hours.map((hour) => Date.UTC(2012, 1, 29, 0, 60 * hour)),
});
const hourly = instants(...Array.from({ length: 24 }, (_, hour) => hour + 0.5));

const SLV = 'MERRA2_400.tavg1_2d_slv_Nx.20120229.nc4';
const TERRA = 'MOD08_D3.A2012060.061.2017331173121.hdf.nc4';

/** The fixtures' fields, as `write_atmosphere.py` defines them. */
const ramp = (lat, lon) => 2 * (lat + 90) + lon + 180;
const FROM_RAMP = { ozone: [200, 1 / 4], aot: [0, 1 / 1000], lwp: [0, 1], sst: [0, 1 / 20] };
const at = (field, lat, lon) => field[Math.floor(90 - lat) * 360 + Math.floor(lon + 180)];
/** Each is within half a degree of a point of the coarse MERRA-2 fixtures, towards the north-east. */
const PLACES = [
  [60.5, -154.5],
  [-70.5, -29.5],
  [-20.5, 145.5],
  [40.5, 20.5],
];

/** Compares in steps of the ramp, of which a degree of longitude is one. */
function expectRamp(field, input, tolerance, places = PLACES) {
  const [base, slope] = FROM_RAMP[input];
  for (const [lat, lon] of places)
    expect(Math.abs((at(field, lat, lon) - base) / slope - ramp(lat, lon))).toBeLessThan(tolerance);
}

/** Packing into integers moves a value by half a step, and a coarse cell's centre by 1.5. */
const [EXACT, PACKED, COARSE] = [0.01, 0.51, 1.51];
/** MERRA-2's cells overlap a degree unevenly, which moves their mean position by under 0.1 degree. */
const STAGGERED = 0.1;

const FILES = [
  [SLV, 'MERRA-2', ['ozone', 'lwp', 'sst'], hourly, COARSE],
  ['MERRA2_400.tavg1_2d_aer_Nx.20120229.SUB.nc', 'MERRA-2', ['aot'], hourly, COARSE],
  ['MERRA2_400.tavgM_2d_slv_Nx.201202.nc4', 'MERRA-2', ['ozone', 'lwp', 'sst'], month(), STAGGERED],
  ['monthly-aerosol.nc', 'MERRA-2', ['aot'], month(), STAGGERED],
  ['zoned.nc', 'MERRA-2', ['ozone'], instants(0, 1), COARSE],
  ['GMAO_MERRA2.20120229T230000.MET.nc', 'OBPG MET', ['ozone'], instants(23), EXACT],
  ['GMAO_MERRA2.20120229T230000.AER.nc', 'OBPG AER', ['aot'], instants(23), EXACT],
  ['N201206023_AER_MERRA2_1h.nc', 'OBPG AER', ['aot'], instants(23), EXACT],
  [TERRA, 'MOD08_D3', ['aot', 'lwp'], day('morning'), PACKED],
  [
    'MYD08_M3.A2012032.061.2018038173121.hdf.nc4',
    'MYD08_M3',
    ['aot', 'lwp'],
    month('afternoon'),
    PACKED,
  ],
  ['MOD08_D3.A2001001.renamed.nc', 'MYD08_D3', ['aot', 'lwp'], day('afternoon'), PACKED],
  ['giovanni.nc', 'MYD08_D3', ['lwp'], day('afternoon'), EXACT],
  ['MCD06COSP_D3_MODIS.A2012060.062.2022124171520.nc', 'MCD06COSP_D3_MODIS', ['lwp'], day(), EXACT],
  [
    'AIRS.2012.02.29.L3.RetStd_IR001.v7.0.3.0.G20196171520.hdf.nc4',
    'AIRS3STD',
    ['ozone'],
    day('afternoon'),
    EXACT,
  ],
  [
    'AIRS.2012.02.01.L3.RetStd_IR029.v7.0.3.0.G20196171520.hdf.nc4',
    'AIRS3STM',
    ['ozone'],
    month('afternoon'),
    EXACT,
  ],
  ['AQUA_MODIS.20120229.L3m.DAY.SST.sst.9km.nc', 'OBPG SST', ['sst'], day(), PACKED],
  ['monthly-sst.nc', 'OBPG SST', ['sst'], month(), PACKED],
  ['0-360.nc', 'OMTO3d', ['ozone'], day('afternoon'), EXACT],
  ['westward.nc', 'OMTO3d', ['ozone'], day('afternoon'), EXACT],
] as const;

describeWith('python')('atmosphere files in the documented layouts', () => {
  const folder = scratch();
  beforeAll(() => python('write_atmosphere.py', { folder }));
  const header = (name) => readAtmosphereHeader(join(folder, name));
  const read = (name, input) => readAncillary(join(folder, name), input);

  test.each(FILES)('%s', async (name, product, inputs, timing, tolerance) => {
    const reanalysis = /MERRA|MET|AER/.test(product);
    expect(await header(name)).toEqual({ product, inputs, timing, reanalysis, simulated: true });
    for (const input of inputs) expectRamp((await read(name, input))[0], input, tolerance);
  });

  test('each hour is its own field', async () => {
    const fields = await read(SLV, 'ozone');
    const rise = fields.map((field) => at(field, 0, 0) - at(fields[0], 0, 0));
    expect(rise).toEqual(Array.from({ length: 24 }, (_, hour) => hour));
  });

  test("MODIS's fill and values past its range are missing, and a negative thickness is 0", async () => {
    const [aot] = await read(TERRA, 'aot');
    expect([...aot.subarray(0, 3)]).toEqual([NaN, 0, NaN]);
  });

  test('a square map stored by longitude is told by the names of its dimensions', async () => {
    expect(await header('square.nc')).toMatchObject({ product: 'MCD06COSP_M3_MODIS' });
    const [lwp] = await read('square.nc', 'lwp');
    expectRamp(lwp, 'lwp', EXACT, PLACES.slice(0, 2));
    expect(at(lwp, 0, 0.5)).toBeNaN();
  });

  test('a subset across the date line fills its own cells and no others', async () => {
    const [ozone] = await read('date-line.nc', 'ozone');
    expect(ozone.filter(Number.isFinite)).toHaveLength(20 * 20);
    expectRamp(ozone, 'ozone', EXACT, [
      [9.5, 170.5],
      [0.5, 179.5],
      [-9.5, -170.5],
    ]);
  });

  test.each(['atm-cm', 'mol', 'kg'])('ozone in %s is converted by the gas law', async (units) => {
    const [ozone] = await read(`${units}.nc`, 'ozone');
    expect(at(ozone, 40.5, 20.5) / (200 + ramp(40.5, 20.5) / 4)).toBeCloseTo(1, 3);
  });

  test('the name stands in for a missing date, also when it is given apart from the path', async () => {
    const name = 'OMI-Aura_L3-OMTO3e_2012m0229_v003.he5.nc4';
    const path = join(folder, 'no-date.nc');
    expect(await readAtmosphereHeader(path, name)).toMatchObject({
      product: 'OMTO3e',
      timing: day('afternoon'),
    });
    expectRamp((await readAncillary(path, 'ozone', name))[0], 'ozone', EXACT);
  });

  test('files of other kinds give nothing', async () => {
    writeFileSync(join(folder, 'README'), 'Ozone for February');
    writeFileSync(join(folder, `${SLV}.xml`), '<?xml version="1.0"?>');
    writeFileSync(join(folder, 'map.png'), Buffer.from('89504e470d0a1a0a', 'hex'));
    for (const name of ['README', `${SLV}.xml`, 'map.png', 'climate-model.nc'])
      expect(await header(name)).toBeUndefined();
  });

  async function expectRefusal(attempt, message) {
    await expect(attempt).rejects.toThrow(BadFileError);
    await expect(attempt).rejects.toThrow(message);
  }

  test.each([
    ['ppm.nc', /ColumnAmountO3 has the unknown units "ppmv".*"DU" or "atm-cm"/],
    ['no-units.nc', /ColumnAmountO3 has no units/],
    ['no-date.nc', /does not say which day.*published name/],
    ['which-modis.nc', /whether it is MOD08_D3 or MYD08_D3/],
    ['two-months.nc', /2 time steps. Use one file for each month/],
    ['AQUA_MODIS.20120226_20120304.L3m.8D.SST.sst.9km.nc', /covers 8 days/],
    ['uneven.nc', /lat is not evenly spaced/],
    ['one-cell.nc', /one cell/],
    ['projected.nc', /lat is not a position on the Earth/],
    ['levels.nc', /TO3 is not a map/],
    ['fortnights.nc', /time axis has the unknown units "fortnights/],
    ['huge.nc', /162027001 cells, over the limit of 50 million/],
    ['long.nc', /745 time steps, over the limit of 744/],
    ['MERRA2_400.tavg1_2d_slv_Nx.20120229.SUB.nc', /holds none of the variables/],
  ])('%s is refused', (name, message) => expectRefusal(header(name), message));

  test('a broken download says what happened', async () => {
    const whole = readFileSync(join(folder, TERRA));
    const broken = (bytes) => {
      const path = join(scratch(), TERRA);
      writeFileSync(path, bytes);
      return path;
    };
    await expectRefusal(readAtmosphereHeader(broken(whole.subarray(0, 9000))), /^truncated/);
    await expectRefusal(readAtmosphereHeader(broken('')), /^empty/);
    await expectRefusal(readAtmosphereHeader(broken('<html>Log in')), /web page/);
    const garbled = Buffer.from(whole).fill(7, whole.length - 600, whole.length - 300);
    await expectRefusal(readAncillary(broken(garbled), 'lwp'), /^damaged/);
  });

  test('asking for what a file lacks is refused', async () => {
    await expectRefusal(read(TERRA, 'ozone'), /holds no ozone/);
    await expectRefusal(readOmiIrradiance(join(folder, TERRA), 305), /holds no Irradiance305/);
  });
});
