import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dayOf } from '@nearblue/core/periods';
import { writeModis } from '@nearblue/simulator';
import { describeWith, python, reference, scratchFolders } from '@nearblue/testing';
import { inBrowser } from './browser';
import { readCsv, readJson, start, succeed } from './cli';

const scratch = scratchFolders();
const validate = (files, flags = {}) => succeed('validate', { files, store: scratch(), ...flags });

function save(name, rows) {
  const path = join(scratch(), name);
  writeFileSync(path, [Object.keys(rows[0]), ...rows.map(Object.values)].join('\n'));
  return path;
}

/** SBDART's irradiance for this sky, on a day when the sun is at 1 AU. */
const SBDART = {
  date: '2006-04-04',
  lat: 35.7,
  lon: 0,
  sza: 30,
  uva: 52.97,
  uvb: 1.501,
  simulated: 1,
};
const CLEAR = 'ozone=300,aot=0.1,lwp=0';

describeWith('python', 'browser')('a simulated series of two stations in three files', () => {
  const HOSTILE = '<marquee><img src=x onerror=alert(1)>';
  const sky = Array.from({ length: 70 }, (_, day) => day)
    .filter((day) => day % 6 !== 2)
    .flatMap((day) =>
      [21, 24.5].map((hour) => ({
        time: new Date(Date.UTC(2006, 4, 1 + day, 0, 60 * hour)).toISOString(),
        lat: 32.75,
        lon: -117.25,
        ozone_du: 300 + day,
        aot550: 0.1,
        lwp_g_m2: (day * 37) % 150,
      })),
    );
  const made = {};
  beforeAll(async () => {
    const out = join(scratch(), 'estimates.csv');
    await succeed('retrieve', { files: [save('sky.csv', sky)], products: 'uv-irradiance', out });
    made.estimated = readCsv(out).map(({ uva }) => Number(uva));
    made.measured = made.estimated.map((uva, i) => uva * (1.05 + 0.2 * Math.sin(i)));
    const rows = sky.map((row, i) => ({
      station: HOSTILE,
      ...row,
      'UV-A (mW/m2)': 1000 * made.measured[i],
      simulated: 1,
    }));
    const other = rows
      .slice(0, 4)
      .map((row, i) => ({ ...row, station: 'Pier', ozone_du: i > 0 ? 300 : '' }));
    made.run = await validate(
      [
        save('june.csv', rows.slice(51)),
        save('may.csv', rows.slice(0, 51)),
        save('pier.csv', other),
      ],
      { out: join(scratch(), 'report.html') },
    );
  });

  test("has pandas' statistics for the estimates of retrieve", () => {
    const { run, measured, estimated } = made;
    const time = sky.map((row) => Date.parse(row.time));
    const expected = python('rolling.py', { lon: -117.25, time, measured, estimated }).map(
      ({ averaging, ...figures }) => ({
        averaging,
        variable: 'uva',
        product: 'uv-irradiance',
        ...Object.fromEntries(
          Object.entries(figures).map(([name, value]) => [name, expect.closeTo(value, 4)]),
        ),
      }),
    );
    expect(run.statistics.filter(({ station }) => station === HOSTILE)).toMatchObject(expected);
    expect(run).toMatchObject({
      simulated: true,
      stations: 2,
      statistics: readJson(run.json).statistics,
    });
    expect(run.series[1].variables[0]).toMatchObject({ measured: 4, noEstimate: 1, paired: 3 });
  });

  test("has a page with its plots, in which a station's name stays text", async () => {
    const { text, dots, ...seen } = await inBrowser(made.run.html);
    // Through time, and four scatter plots; the short series has two of them.
    expect([seen, dots > sky.length]).toEqual([
      { requests: 1, planted: 0, plots: 8, maps: 0 },
      true,
    ]);
    for (const words of [HOSTILE, 'SIMULATED DATA', 'too short for 10- or 30-day means'])
      expect(text).toContain(words);
  });
});

test("SBDART's values pass for a station's, with the assumptions counted", async () => {
  const run = await validate([save('sbdart.csv', [SBDART])], { assume: CLEAR });
  const mardOf = (name) => run.statistics.find(({ variable }) => variable === name).mard;
  expect([mardOf('uv') < 0.02, mardOf('uva') < 0.02, mardOf('uvb') < 0.04]).toEqual([
    true,
    true,
    true,
  ]);
  expect(run.series[0].variables[0].flagged).toEqual({ assumed_input: 1 });
});

test("a folder's files give each day's cloud, or else its month's, and label the result simulated", async () => {
  const atmosphere = scratch();
  const modis = { satellite: 'aqua', day: dayOf(2006, 4, 4), stepDeg: 5, aot: () => 0.1 };
  await writeModis(atmosphere, { ...modis, span: 'day', lwp: () => 0 });
  await writeModis(atmosphere, { ...modis, span: 'month', lwp: () => 150 });
  // The second is SBDART's under that cloud, and the third is in a month with no file.
  const rows = [
    ['2006-04-04', 52.97],
    ['2006-04-05', 20.99],
    ['2006-05-05', 20],
  ].map(([date, uva]) => ({ date, lat: 35.7, lon: 0, sza: 30, ozone_du: 300, uva }));
  const run = await validate([save('days.csv', rows)], { atmosphere });
  expect(run.series[0].variables).toMatchObject([
    { paired: 2, noEstimate: 1, flagged: { monthly_mean: 1 } },
  ]);
  expect([run.simulated, run.provenance.files.length, run.statistics[0].mard < 0.02]).toEqual([
    true,
    2,
    true,
  ]);
  expect(run.stderr).not.toContain('none of --products');
});

test('validate says what stands in its way', async () => {
  const series = save('series.csv', [SBDART]);
  const spectra = save('spectra.csv', [{ lat: 1, lon: 2, Rrs443: 0.004 }]);
  const night = save('night.csv', [{ time: '2006-06-21T12:00', lat: 32, lon: -150, uva: 50 }]);
  for (const [flags, cause] of [
    [{ files: [series] }, 'series.csv: it has no column ozone_du'],
    [{ files: [series, spectra] }, 'Validate each kind on its own'],
    [{ files: [spectra], products: 'uv-irradiance' }, 'no measurement of UV'],
    [{ files: [night], assume: CLEAR }, 'times are UTC'],
  ]) {
    const run = await start('validate', { store: scratch(), ...flags }).ended;
    expect([run.code, run.stderr]).toEqual([2, expect.stringContaining(cause)]);
  }
});

describeWith('data')('two cloudy days of real Brewer scans', () => {
  test('are two stations, which lie below a clear sky and have no UV-A', async () => {
    const files = ['20030215.brewer.mkiv.130', '20040109.brewer.mkiv.144'].map((name) =>
      reference(`reference/uv_measured/${name}.epa_uga.csv`),
    );
    const run = await validate(files, { assume: 'ozone=250,aot=0.05,lwp=0' });
    expect([run.simulated, run.series.map(({ name }) => name)]).toEqual([
      false,
      ['Big Bend (TX)', 'Virgin Islands'],
    ]);
    expect([...new Set(run.statistics.map(({ variable }) => variable))].join(' ')).toBe(
      'uvb uvb_dose Es_305 Es_310 Es_324 Es_360',
    );
    // Ozone hardly absorbs at these two, so the value that is assumed does not matter.
    const bounded = run.statistics.filter(
      ({ variable, averaging }) => /Es_3(24|60)/.test(variable) && averaging === 'daily',
    );
    expect(bounded.map(({ bias, mard }) => bias > 0 && mard < 1)).toEqual([true, true, true, true]);
  });
});

describeWith('browser')('sensitivity', () => {
  test('writes one result as JSON, CSV and a page', async () => {
    const run = await succeed('sensitivity', {
      assume: 'ozone=300,aot=0.1,lwp=150',
      sza: 30,
      out: scratch(),
    });
    // SBDART gives 20.99 W m-2 of UV-A under this cloud, and 52.97 without it.
    const errors = [20.99, 52.97].map((uva, i) => Math.abs(run.panels[i].irradiance.uva / uva - 1));
    expect(Math.max(...errors)).toBeLessThan(0.02);
    expect(readCsv(run.csv).map((row) => Number(row.uvb_percent))).toEqual(
      run.steps.map(({ percent }) => expect.closeTo(percent.uvb, 2)),
    );
    const { text, plots, planted, requests } = await inBrowser(run.html);
    expect([run.steps.length, plots, planted, requests, text]).toEqual([
      55,
      9,
      0,
      1,
      expect.stringContaining('Water vapour'),
    ]);
  });
});
