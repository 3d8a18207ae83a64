// UV at the surface and under it, through the built command.
import { copyFileSync, readdirSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { writeMerra, writeModis } from '@nearblue/simulator';
import { describeWith, python, reference, scratchFolders } from '@nearblue/testing';
import {
  attempt,
  expectSameValues,
  openInXarray,
  readCsv,
  readJson,
  reprocess,
  start,
} from './cli';
import { mapped } from './granules';
import { causesIn, nearblue } from './operator';
import { filesBelow, useServers } from './servers';
import { useSharedWorker } from './shared-worker';

const scratch = scratchFolders();
useSharedWorker();
const { serve } = useServers(scratch);

const day = (date) => Date.parse(date) / 864e5;
const LIGHT = { products: 'uv-irradiance' };
const [MISSING, MONTHLY, ASSUMED] = [256, 512, 1024];
const cellAt = (cells, lat, lon) => cells.find((cell) => cell.lat === lat && cell.lon === lon);
const near = (found, expected, tolerance = 5e-4) =>
  expect(Math.abs(found / expected - 1)).toBeLessThan(tolerance);

async function retrieveRows(lines, flags = {}) {
  const [file, out] = ['skies.csv', 'out.csv'].map((name) => join(scratch(), name));
  writeFileSync(file, lines.join('\n'));
  const run = await start('retrieve', { files: [file], out, ...LIGHT, ...flags }).ended;
  return { ...run, rows: run.code === 0 ? readCsv(out) : [] };
}

describe('retrieve', () => {
  test("gives SBDART's clear and cloudy irradiance from four columns, and says why a row has none", async () => {
    const { rows, flagged } = await retrieveRows([
      'sza,ozone_du,aot550,lwp_g_m2,atmosphere',
      '30,300,0.1,0,midlat_summer',
      '30,300,0.1,150,Mid-latitude Summer',
      '100,300,0.1,0,',
      '30,-999,0.1,0,',
      '30,0.3,0.1,0,',
      '30,300,0.1,0,arctic',
      ',300,0.1,0,',
    ]);
    [52.97, 20.99].forEach((uva, i) => near(rows[i].uva, uva, 0.02));
    [1.501, 0.616].forEach((uvb, i) => near(rows[i].uvb, uvb, 0.04));
    expect(
      rows
        .slice(2)
        .map(({ uva, flags, retrieval_note }) => [uva && Number(uva), flags, retrieval_note]),
    ).toEqual([
      [0, '0', ''],
      ['', '256', 'no value of ozone_du'],
      ['', '4', 'ozone_du is not a number from 50 to 800'],
      ['', '4', expect.stringContaining('none of tropical')],
      ['', '128', 'no sza, nor a time and a place'],
    ]);
    expect(flagged).toMatchObject({ missing_input: 1, non_physical: 2 });
  });

  test('reads a water path in thousands, and leaves a list of bottles as it is', async () => {
    const { rows } = await retrieveRows([
      'sza,ozone_du,aot550,lwp_g_m2,bottles',
      '30,300,0.1,"1,200","101,102"',
      '30,300,0.1,1200,103',
    ]);
    expect([rows[0].uva > 0, rows[0].uva, rows[0].bottles]).toEqual([true, rows[1].uva, '101,102']);
  });

  test('finds the sun from time and place, and assumes a value only when asked and only where it is missing', async () => {
    const lines = [
      'time,lat,lon,ozone_du,lwp_g_m2',
      '2003-10-17T12:30:30-07:00,39.742476,-105.1786,300,0',
      '2003-10-17,39.742476,-105.1786,,0',
    ];
    expect(await retrieveRows(lines)).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/skies.csv: it has no column aot550.*--assume aot=0.1/),
    });
    const { rows, atmosphere } = await retrieveRows(lines, {
      assume: ['aot=0.1', 'ozone=300,lwp=500'],
    });
    // The first is NREL's test case, and at noon the sun is at the latitude less the declination.
    expect(rows.map((row) => Number(row.sza_irradiance))).toEqual(
      [50.128, 49.05].map((sza) => expect.closeTo(sza, 1)),
    );
    expect(rows.map((row) => row.retrieval_note)).toEqual([
      'aot550 is assumed to be 0.1',
      'ozone_du is assumed to be 300; aot550 is assumed to be 0.1',
    ]);
    expect(rows[0].uva_dose).toBe(rows[1].uva_dose);
    expect(atmosphere.assumed).toEqual({ ozone: 300, aot: 0.1, lwp: 500 });
  });

  test('gives exposure and productivity for spectra that have a date and a place', async () => {
    const header = 'date,lat,lon,sst,Rrs410,Rrs443,Rrs486,Rrs551,Rrs671';
    const spectrum = '0.011,0.009,0.006,0.0016,0.00015';
    const flags = { products: 'uv-exposure,productivity', assume: 'ozone=300,aot=0.1,lwp=0' };
    const lines = [header, `2012-06-20,20,-150,25,${spectrum}`, `,20,-150,25,${spectrum}`];
    const [{ rows }, other] = await Promise.all([
      retrieveRows(lines, flags),
      retrieveRows(lines, { ...flags, method: 'lee2005' }),
    ]);
    expect(
      rows.map((row) => [row.dose_380_10m > 0, row.npp_vgpm_uv > Number(row.npp_vgpm)]),
    ).toEqual([
      [true, true],
      [false, false],
    ]);
    expect(rows[1].retrieval_note).toMatch(/^ozone_du is assumed.*nor a time and a place$/);
    expect(Number(other.rows[0].dose_380_10m)).toBeLessThan(Number(rows[0].dose_380_10m));
  });

  test.each([
    ['ozone=0.3', 'from 50 to 800 DU'],
    ['cloud=1', 'Choose from ozone, aot, lwp, sst'],
    ['aot', 'give NAME=VALUE'],
    ['aot=0.1,aot=0.2', 'twice'],
  ])('refuses --assume %s', async (assume, advice) => {
    expect(await retrieveRows(['sza', '30'], { assume })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(advice),
    });
  });
});

describeWith('data', 'python')("a global day from MERRA-2's real ozone", () => {
  const atmosphere = reference('satellite/atmosphere');
  const flags = { ...LIGHT, period: '2018-05-21', atmosphere };

  test('is refused without aerosol and cloud, and with them assumed, records that', async () => {
    const store = scratch();
    expect(await attempt({ ...flags, store })).toMatchObject({
      code: 2,
      products: [],
      errors: [
        expect.stringMatching(/no aerosol optical thickness for 2018-05.*--assume aot=0.1,lwp=0/),
      ],
    });
    const run = await reprocess({ ...flags, store, assume: 'aot=0.1,lwp=0' });
    expect(run.stderr).toMatch(/No file gives liquid water path .* the assumed 0\./);
    const [{ path, manifest }] = run.products;
    const { attrs, cells, stac } = openInXarray(path, ['uvb', 'uva', 'uvb_dose', 'flags']);
    expect([cells.length, stac.assetsExist]).toEqual([64_800, true]);
    expect(attrs).toMatchObject({
      assumed: 'aot=0.1,lwp=0',
      simulated: 'false',
      models: expect.stringMatching(/^irradiance:/),
    });
    expect(readJson(manifest)).toMatchObject({
      settings: { assumed: { aot: 0.1, lwp: 0 } },
      atmosphere: { used: [{ file: expect.stringContaining('MERRA2') }] },
    });
    // The sun is 20.2 degrees north, so night begins at 69.8 south.
    const dark = cells.filter((cell) => cell.uvb_dose === 0);
    expect([dark.length, dark[0].lat, dark[0].flags]).toEqual([20 * 360, -70.5, 0]);
    expect(cellAt(cells, 89.5, 0.5)).toMatchObject({
      flags: ASSUMED,
      uvb_dose: expect.any(Number),
    });

    const [ozone] = python('read_atmosphere.py', {
      maps: [{ path: join(atmosphere, 'N201814112_MERRA2_1h.nc'), variable: 'TO3' }],
    });
    const places = [
      [60.5, -30.5],
      [20.5, 179.5],
      [20.5, -179.5],
      [-45.5, 80.5],
    ];
    const { rows } = await retrieveRows([
      'date,lat,lon,ozone_du,aot550,lwp_g_m2',
      ...places.map(
        ([lat, lon]) => `2018-05-21,${lat},${lon},${ozone[(89.5 - lat) * 360 + lon + 179.5]},0.1,0`,
      ),
    ]);
    places.forEach((place, i) => near(cellAt(cells, ...place).uvb_dose, rows[i].uvb_dose));
  });
});

/** 28 February to 1 March 2016. Terra sees no cloud, and Aqua sees more each day; neither sees the south on the 29th. */
async function leapDays(folder = scratch()) {
  for (const [i, date] of ['2016-02-28', '2016-02-29', '2016-03-01'].entries()) {
    const seen = (value) => (lat) => (i === 1 && lat < 0 ? NaN : value);
    const when = { span: 'day', day: day(date) };
    await writeModis(folder, { ...when, satellite: 'terra', aot: seen(0.1), lwp: seen(0) });
    await writeModis(folder, { ...when, satellite: 'aqua', aot: seen(0.1), lwp: seen(100 * i) });
    await writeMerra(folder, { ...when, stepDeg: 2, ozone: () => 280, sst: () => 24 });
  }
  return folder;
}
const LEAP_DAYS = { ...LIGHT, period: '2016-02-28..2016-03-01' };

describeWith('python')("MODIS's and AIRS's grids", () => {
  test('give the same irradiance from HDF4 as from NetCDF', async () => {
    const [all, netcdf, hdf4] = [scratch(), scratch(), scratch()];
    python('write_atmosphere.py', { folder: all });
    const names = readdirSync(all).filter((name) => /^(M.D08_.3\.A2012|AIRS)/.test(name));
    for (const name of names) copyFileSync(join(all, name), join(netcdf, name));
    python('hdf4.py', {
      convert: names.map((name) => [join(all, name), join(hdf4, name.replace('.nc4', ''))]),
    });
    const runFrom = (atmosphere) =>
      reprocess({
        ...LIGHT,
        period: '2012-02-29',
        bbox: '-30,-10,0,10',
        atmosphere,
        store: scratch(),
      });
    expectSameValues(await runFrom(hdf4), await runFrom(netcdf));
  });
});

describeWith('python')('simulated days round a leap day', () => {
  test("are each worked out and then averaged, across the date line, and a gap takes its month's mean", async () => {
    const atmosphere = await leapDays();
    const run = await reprocess({
      ...LEAP_DAYS,
      atmosphere,
      store: scratch(),
      bbox: '178,-2,-178,2',
    });
    expect(run.products[0].path).toContain('_simulated');
    const { cells, lon, attrs } = openInXarray(run.products[0].path, [
      'uva_dose',
      'uva',
      'filled_share',
      'flags',
    ]);
    expect([lon, cells.length, attrs.simulated]).toEqual([[178.5, 181.5], 16, 'true']);
    expect(cellAt(cells, 1.5, 180.5)).toMatchObject({ flags: 0, filled_share: 0 });
    expect(cellAt(cells, -1.5, 180.5)).toMatchObject({
      flags: MONTHLY,
      filled_share: expect.closeTo(1 / 3, 3),
    });

    const dates = ['2016-02-28', '2016-02-29', '2016-03-01'];
    const meanOf = ({ rows }, name) => rows.reduce((sum, row) => sum + Number(row[name]), 0) / 3;
    const [files, noons] = await Promise.all([
      retrieveRows(['date,lat,lon', ...dates.map((date) => `${date},1.5,-179.5`)], { atmosphere }),
      retrieveRows([
        'date,lat,lon,ozone_du,aot550,lwp_g_m2',
        ...dates.map((date, i) => `${date},1.5,-179.5,280,0.1,${50 * i}`),
      ]),
    ]);
    near(cellAt(cells, 1.5, 180.5).uva_dose, meanOf(files, 'uva_dose'));
    near(cellAt(cells, 1.5, 180.5).uva, meanOf(noons, 'uva'));
    // A clear morning and a cloudy afternoon let more through than a day of their mean.
    expect(meanOf(files, 'uva_dose')).toBeGreaterThan(1.03 * meanOf(noons, 'uva_dose'));
    expect([files.atmosphere.simulated, files.rows[0].retrieval_note]).toEqual([
      true,
      expect.stringContaining('SIMULATED'),
    ]);
  });

  test('leave a cell empty that a whole month lacks, name a bad file, and are reused or made again as the files change', async () => {
    const [atmosphere, store] = [await leapDays(), scratch()];
    const flags = { ...LEAP_DAYS, atmosphere, store, bbox: '0,-1,1,1', 'max-failed': '50%' };
    const first = await reprocess(flags);
    rmSync(join(store, 'atmosphere'), { recursive: true });
    expect((await reprocess({ ...flags, sensor: 'seawifs' })).products).toEqual([
      { ...first.products[0], status: 'reused' },
    ]);

    const broken = readdirSync(atmosphere).filter((name) => name.includes('A2016059'));
    for (const name of broken) truncateSync(join(atmosphere, name), 3000);
    expect(await attempt({ ...flags, 'max-failed': '10%' })).toMatchObject({
      code: 2,
      atmosphere: { failed: 2 },
    });
    const second = await reprocess(flags);
    expect(second.stderr).toContain(`failed: ${join(atmosphere, broken[0])}`);
    const { cells } = openInXarray(second.products[0].path, ['flags', 'uva_dose']);
    expect(cells.map((cell) => [cell.flags, cell.uva_dose !== null])).toEqual([
      [MONTHLY, true],
      [MISSING, false],
    ]);
  });

  test("give exposure and productivity as NumPy does from the other products, and per day, from that day's light", async () => {
    const [source, store] = [await leapDays(), scratch()];
    await mapped(source, '2016-02-28');
    const flags = {
      sensor: 'modis-aqua',
      source,
      store,
      bbox: '-150,-2,-144,2',
      period: LEAP_DAYS.period,
      depths: '2.5,0',
      layer: 35,
      method: 'lee2005',
    };
    const alone = await reprocess({ ...flags, products: 'uv-exposure' });
    const run = await reprocess({
      ...flags,
      products: 'uv-exposure,reflectance,attenuation,uv-irradiance,productivity',
    });
    expect([run.products[0], run.granules]).toEqual([
      { ...alone.products[0], status: 'reused' },
      { found: 6, used: 6, failed: 0, skipped: 0 },
    ]);
    const found = python('check_underwater.py', {
      paths: run.products.map(({ path }) => path),
      sst: 24,
      layer: 35,
    });
    expect(found).toMatchObject({
      cells: 24,
      transmission: expect.closeTo(0.94, 1),
      uvShare: expect.closeTo(0.07, 1),
    });
    expect(
      Object.entries(found.errors).filter(
        ([name, error]) => !(error < (name === 'npp_vgpm' ? 4e-3 : 1e-3)),
      ),
    ).toEqual([]);

    const operate = (words, more = {}) => nearblue(words, { store, ...more });
    const stale = async (more) =>
      Object.entries(causesIn(await operate('status', more))).filter(
        ([, kinds]) => kinds.length > 0,
      );
    expect(await stale({ refresh: true })).toEqual([]);
    // On the store's own server, since other suites' open runs would make it spare recent files.
    await operate('gc', { force: true });
    expect(await operate('rerun', { depths: '5', 'no-refresh': true })).toMatchObject({
      plan: { products: [{ product: 'uv-exposure', from: 'store' }] },
      products: [{ status: 'built' }],
    });
    await writeMerra(source, {
      span: 'day',
      day: day('2016-03-01'),
      stepDeg: 2,
      ozone: () => 300,
      sst: () => 24,
    });
    expect(await stale({ refresh: true })).toEqual(
      ['productivity', 'uv-exposure', 'uv-irradiance'].map((name) => [name, ['revised granules']]),
    );
    expect([(await operate('rerun')).batches.built, await stale({ refresh: true })]).toEqual([
      0,
      [],
    ]);

    const surface = async (more) => {
      const { products } = await reprocess({ ...flags, products: 'uv-exposure', ...more });
      return openInXarray(products[0].path, ['dose_380_0m']).cells[0].dose_380_0m;
    };
    const perDay = await surface({ 'retrieve-per': 'day' });
    near(perDay, await surface({ period: '2016-02-28' }));
    expect(perDay).toBeGreaterThan(1.1 * (await surface({})));
  });
});

test('from NASA, each file is downloaded once and deleted, and a dry run lists them first', async () => {
  const archive = scratch();
  for (const date of ['2016-02-27', '2016-02-28', '2016-02-29', '2016-03-01']) {
    const when = { span: 'day', day: day(date), stepDeg: 2 };
    await writeMerra(archive, { ...when, ozone: () => 280, lwp: () => 30 });
    await writeMerra(archive, { ...when, aot: () => 0.1 });
  }
  const [nasa, store] = [await serve(archive), scratch()];
  const flags = { ...LIGHT, period: '2016-02-29', bbox: '0,0,1,1', store };
  const wanted = readdirSync(archive)
    .filter((name) => !name.includes('20160227'))
    .sort();
  const dry = await reprocess({ ...flags, 'dry-run': true }, nasa.onSharedWorker);
  expect([dry.downloads.files.map(({ file }) => file).sort(), nasa.served()]).toEqual([wanted, []]);
  expect((await attempt(flags, nasa.withAppKey)).errors).toEqual([
    expect.stringContaining('Set EARTHDATA_TOKEN'),
  ]);

  const runs = [
    await reprocess(flags, nasa.onSharedWorker),
    await reprocess(flags, nasa.onSharedWorker),
  ];
  expect(runs.map(({ products: [{ status, cells }] }) => [status, cells])).toEqual([
    ['built', 1],
    ['reused', 1],
  ]);
  expect([nasa.served(), filesBelow(join(store, 'fetched')).map((path) => basename(path))]).toEqual(
    [wanted, []],
  );
  expect((await attempt({ ...flags, period: '2016-05' }, nasa.onSharedWorker)).errors).toEqual([
    expect.stringContaining('earthdata has no ozone for 2016-05'),
  ]);
});
