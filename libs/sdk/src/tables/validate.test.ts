import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeWith, reference, ROOT, scratchFolders } from '@nearblue/testing';
import { FLAGS, retrieve, validate } from '../index';

const scratch = scratchFolders();
const BANDS_NM = [412, 443, 488, 531, 547, 667];
const CLEAR = [0.009, 0.007, 0.005, 0.0022, 0.0017, 0.00015];
const GREEN = [0.003, 0.0033, 0.0042, 0.004, 0.0037, 0.0005];
const BROWN = [0.0006, 0.001, 0.002, 0.0036, 0.004, 0.002];
/** QAA's backscattering by particles is below zero here. A band ratio has no such step. */
const FAINT = CLEAR.map((Rrs) => Rrs / 20);
const CDOM = ['dqaag', 's2011', 'a2018', 'qaa-cdom'];

/** Made-up measurements: ag(443), Kd(490) and a spectrum. */
const FILES = [
  [
    [0.006, 0.03, ...CLEAR],
    [0.05, 0.1, ...GREEN],
    [0.01, 0.02, ...FAINT],
  ],
  [
    [0.01, 0.02, ...FAINT],
    [0.006, 0.03, ...CLEAR.with(1, -0.001)],
    [0.6, 0.7, ...BROWN],
    ['', 0.1, ...GREEN],
    [0.1, 0.1, ...BANDS_NM.map(() => '')],
  ],
];

async function validated(tables, products, method) {
  const files = tables.map((rows) => {
    const path = join(scratch(), 'stations.csv');
    const header = ['ag443', 'Kd490', ...BANDS_NM.map((nm) => `Rrs${nm}`)];
    writeFileSync(path, [header, ...rows].join('\n'));
    return path;
  });
  const said = [];
  const onMessage = (message) => said.push(message);
  const options = { files, products, method, sensor: 'modis-aqua', store: scratch(), onMessage };
  return { ...(await validate(options)), said };
}

describe('validate, with several methods of a product,', () => {
  const made = {};
  beforeAll(async () => {
    made.all = await validated(FILES, 'attenuation,cdom', ['lee2005', ...CDOM, 'lee2013']);
  });

  test('gives each the statistics that it has alone, and no warning', async () => {
    const { statistics, said } = made.all;
    expect(statistics.map(({ variable, method }) => `${variable} ${method}`)).toEqual([
      'Kd_490 lee2013',
      'Kd_490 lee2005',
      ...CDOM.map((method) => `ag_443 ${method}`),
    ]);
    const alone = await validated(FILES, 'attenuation,cdom', 'lee2005,a2018');
    expect(alone.statistics).toEqual([statistics[1], statistics[4]]);
    expect([alone.methodComparisons, said.join()]).toEqual([
      undefined,
      expect.not.stringContaining('--method'),
    ]);
  });

  test('counts what retrieve leaves empty or flags, and compares on the stations that all retrieve', async () => {
    const rows = FILES.flat().filter(([ag, , blue]) => ag && blue);
    const spectra = Object.fromEntries(
      BANDS_NM.map((nm, band) => [`Rrs_${nm}`, rows.map((row) => row[2 + band])]),
    );
    const retrieved = [];
    for (const method of CDOM) {
      const options = { spectra, products: 'cdom', method, sensor: 'modis-aqua' };
      retrieved.push(await retrieve(options));
    }
    const common = [...rows.keys()].filter((row) =>
      retrieved.every(({ ag_443 }) => ag_443[row] > 0),
    );
    const [, found] = made.all.methodComparisons;
    expect(found).toMatchObject({ variable: 'ag_443', measured: 6, common: common.length });
    expect(found.methods).toMatchObject(
      retrieved.map(({ ag_443, flags }, at) => {
        const count = (has) => rows.filter((_, row) => has(ag_443[row], flags[row])).length;
        const total = common.reduce((sum, row) => sum + ag_443[row] - rows[row][0], 0);
        return {
          method: CDOM[at],
          retrieved: count((ag) => ag > 0),
          empty: count((ag) => Number.isNaN(ag)),
          flagged: count((ag, bits) => ag > 0 && bits & ~FLAGS.low_quality_score),
          flags: { non_physical: count((_, bits) => bits & FLAGS.non_physical) },
          common: { n: common.length, bias: expect.closeTo(total / common.length, 6) },
        };
      }),
    );
    expect(Math.max(...found.methods.map((one) => one.retrieved))).toBeGreaterThan(common.length);
  });

  test('plots each', () => {
    const page = readFileSync(made.all.html, 'utf8');
    expect(page.match(/<figure>/g)).toHaveLength(6);
    expect(page).toContain('On the stations that all methods retrieve');
  });

  test('names one that retrieves nothing, and the models of all', async () => {
    const run = await validated([[FILES[1][0]]], 'cdom', 's2011,qaa-cdom');
    expect(run.statistics.map(({ method }) => method)).toEqual(['s2011']);
    expect(run.methodComparisons).toMatchObject([
      { common: 0, methods: [{ retrieved: 1 }, { method: 'qaa-cdom', retrieved: 0, empty: 1 }] },
    ]);
    expect(Object.keys(made.all.inputs[0].models).sort()).toEqual(['cdom', 'uv-reflectance']);
  });
});

const assume = { aot: 0.1, lwp: 0 };

test("a day's UV index integrates to its erythemal dose", async () => {
  const file = join(scratch(), 'index.csv');
  const hours = Array.from({ length: 24 }, (_, hour) => String(hour).padStart(2, '0'));
  const rows = hours.map((hour) => `2012-06-20T${hour}:30Z,89.9,0,300,1`);
  writeFileSync(file, ['time,lat,lon,ozone_du,uvi', ...rows].join('\n'));
  const { statistics } = await validate({ files: [file], assume, store: scratch() });
  const [index, dose] = statistics.filter(({ averaging }) => averaging === 'daily');
  // An index of 1 is 25 mW m-2.
  expect(dose.bias / index.bias / (0.025 * 86_400)).toBeCloseTo(1, 2);
});

describeWith('data')("the Norwegian network's file", () => {
  test("gives the manual's errors as it is", async () => {
    const files = [reference('measured/norway_uv_clear_days.csv')];
    const { statistics } = await validate({
      files,
      assume,
      where: 'station=KJE',
      store: scratch(),
    });
    const cells = ['uva_dose', 'uvb_dose', 'erythemal_dose']
      .map((name) => statistics.find(({ variable }) => variable === name))
      .map(({ mpd, mapd }) => `+${mpd.toFixed(1)} / ${mapd.toFixed(1)}`);
    const manual = readFileSync(join(ROOT, 'docs/reference/ground.md'), 'utf8').replace(/ +/g, ' ');
    expect(manual).toContain(`| KJE | 45 | ${cells.join(' | ')} |`);
  });
});
