import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadStations, numbersIn, withTable } from '@nearblue/insitu';
import { FLAGS } from '@nearblue/product';
import { qualityOf } from '@nearblue/science/optics';
import { findSensor, SENSORS } from '@nearblue/sensors';
import { describeWith, python, reference, referenceFiles, scratchFolders } from '@nearblue/testing';
import { parse } from 'csv-parse/sync';
import { retrieveProducts } from '@nearblue/products';
import { retrieveTable } from './index';

const folder = scratchFolders()();
const DEFAULTS = {
  products: ['uv-reflectance', 'attenuation'],
  methods: [],
  iops: false,
  out: join(folder, 'out.csv'),
};
const run = (path, request = {}) =>
  withTable(path, { say: () => undefined }, (table) =>
    retrieveTable(table, { ...DEFAULTS, ...request }),
  );
const written = () => parse(readFileSync(DEFAULTS.out), { columns: true });

async function retrieve(text, request = {}) {
  writeFileSync(join(folder, 'in.csv'), text);
  return { ...(await run(join(folder, 'in.csv'), request)), found: request.out ? [] : written() };
}

const BANDS = 'Rrs412,Rrs443,Rrs490,Rrs510,Rrs555,Rrs670';
const CLEAR = '0.0081,0.0066,0.0052,0.0034,0.0017,0.00020';

test('a row gets what a cell of a map gets, after its own columns as they were written', async () => {
  const { found, sensor } = await retrieve(`id,Rrs_380,FLAGS,${BANDS}\n007,0.009,x,${CLEAR}`);
  const Rrs = CLEAR.split(',').map((value) => Float32Array.of(Number(value)));
  const mapped = await retrieveProducts(
    'seawifs',
    {
      bandsNm: findSensor('seawifs').bandsNm,
      Rrs,
      otherBand: (nm) => (nm === 380 ? [0.009] : undefined),
    },
    { 'uv-reflectance': {}, attenuation: {} },
  );
  expect([sensor, Object.values(found[0]).slice(0, 9).join()]).toEqual([
    'seawifs',
    `007,0.009,x,${CLEAR}`,
  ]);
  expect(Number(found[0].Rrs_380_est)).toBeCloseTo(mapped['uv-reflectance'].values.Rrs_380[0], 8);
  expect(Number(found[0].Kd_380)).toBeCloseTo(mapped.attenuation.values.Kd_380[0], 7);
  expect(found[0]).toMatchObject({ flags_est: '0', retrieval_note: '' });
});

test("lee2013's Kd grows with the sun's zenith by 0.005 a for each degree", async () => {
  const [zenith, low, unknown] = (
    await retrieve(`sza,${BANDS}\n0,${CLEAR}\n60,${CLEAR}\n,${CLEAR}`, {
      iops: true,
      methods: ['lee2013'],
    })
  ).found;
  expect(low.Kd_380 - zenith.Kd_380).toBeCloseTo(0.3 * zenith.a_380, 6);
  expect(unknown).toMatchObject({
    Kd_380: zenith.Kd_380,
    retrieval_note: 'no sza, so the sun is at zenith',
  });
});

test('a bad row is flagged, is empty and keeps its place', async () => {
  const rows = [
    CLEAR.replace('0.0066', ''),
    CLEAR.replace('0.0066', '-0.001'),
    CLEAR.replace('0.0066', '#REF!'),
    '0.0081,0.0066',
    CLEAR.replace('0.0081', '1e30'),
    CLEAR,
  ];
  const { found, retrieved, flagged } = await retrieve(
    `station,${BANDS}\n${rows.map((row, i) => `s${i},${row}`).join('\n')}`,
  );
  expect(
    found.map(({ station, flags, Rrs_380 }) => [station, flags & (2 | 4 | 64), Rrs_380 === '']),
  ).toEqual([
    ['s0', 2, true],
    ['s1', 4, true],
    ['s2', 66, true],
    ['s3', 66, true],
    ['s4', 4, true],
    ['s5', 0, false],
  ]);
  expect([retrieved, flagged.bad_row, found[2].Rrs443, found[0].retrieval_note]).toEqual([
    1,
    2,
    '#REF!',
    'no value at 443 nm',
  ]);
});

test.each(SENSORS.map(({ id, bandsNm }) => [id, bandsNm]))(
  'the bands of %s choose it, or its earlier twin',
  async (id, bandsNm) => {
    const { sensor } = await retrieve(
      `${bandsNm.map((nm) => `Rrs_${nm}`).join()}\n${bandsNm.map((nm) => 0.0002 + 0.011 * Math.exp(-(((nm - 410) / 95) ** 2))).join()}`,
    );
    expect(sensor).toBe({ 'modis-terra': 'modis-aqua', 'olci-s3b': 'olci-s3a' }[id] ?? id);
  },
);

test('a large shift is flagged, and a band out of reach is refused', async () => {
  const { found } = await retrieve(`${BANDS}\n${CLEAR}`, {
    sensor: 'modis-aqua',
    products: ['reflectance'],
  });
  expect(found[0]).toMatchObject({
    Rrs_443: '0.006600000',
    flags: '32',
    retrieval_note: '531 nm shifted by 21 nm; 547 nm shifted by 8 nm',
  });
  await expect(retrieve('Rrs443,Rrs490,Rrs555,Rrs670\n0.006,0.005,0.002,0.0002')).rejects.toThrow(
    /in.csv: missing band: .* needs 41\d nm/,
  );
});

test('its results are never read back as measurements', async () => {
  await retrieve(`${BANDS}\n${CLEAR}`);
  const names = await withTable(DEFAULTS.out, {}, async ({ sample }) =>
    sample.map(({ name }) => name),
  );
  expect(names.filter((name) => /^(Rrs|Kd)/.test(name)).join()).toBe(
    BANDS.replaceAll('Rrs', 'Rrs_'),
  );
});

test("as SeaBASS, it has that format's date and time, and keeps the input's too", async () => {
  const out = join(folder, 'out.sb');
  await retrieve(`Time,lat,${BANDS}\n25 May 2007 18:15,1,${CLEAR}\n26 May 2007,2,${CLEAR}`, {
    out,
  });
  expect(readFileSync(out, 'utf8')).toMatch(
    /start_date=20070525\n.*fields=date,time,given_Time,lat,Rrs412.*units=yyyymmdd,hh:mm:ss,none,none,1\/sr.*\n20070525,18:15:00,25_May_2007_18:15,1,.*\n20070526,-9999,/s,
  );
});

describeWith('python')('as Arrow', () => {
  test('a column that turns to text far down loses nothing', async () => {
    const out = join(folder, 'out.arrow');
    await retrieve(`bottle,count,${BANDS}\n${`1,2,${CLEAR}\n`.repeat(9000)}1b,,${CLEAR}`, { out });
    const { types, rows } = python('tables.py', { path: out });
    expect([types, rows.length, rows.at(-1)]).toMatchObject([
      { bottle: 'string', count: 'int64', Rrs443: 'double', Kd_380: 'float' },
      9001,
      { bottle: '1b', count: null, flags: 0 },
    ]);
  });
});

describeWith('data')('the real files', () => {
  test('give a row for each of theirs, or have no reflectance columns', async () => {
    const outcomes = [];
    for (const path of referenceFiles('insitu', /\./))
      outcomes.push(
        await run(path).then(
          ({ rows, retrieved }) => rows === written().length && retrieved > 0.4 * rows,
          ({ message }) => message.startsWith(`${path}: no reflectance columns`) && 'refused',
        ),
      );
    expect([
      outcomes.filter((outcome) => outcome === true).length,
      outcomes.filter((outcome) => outcome === 'refused').length,
      outcomes.length,
    ]).toEqual([8, 13, 21]);
  });

  test("NOMAD has the 283 stations of good quality that reproduce the CDOM paper's set", async () => {
    const [{ frame }] = await loadStations(
      [reference('insitu/nomad/nomad_seabass_v2.a_2008200.txt.gz')],
      {},
    );
    const bandsNm = [411, 443, 489, 555, 670];
    const [ag, flags, ...values] = ['ag_443', 'row_flags', ...bandsNm.map((nm) => `Rrs_${nm}`)].map(
      (name) => numbersIn(frame, name),
    );
    const { score } = qualityOf({ bandsNm, values, length: ag.length });
    expect(
      score.filter(
        (own, row) =>
          own >= 0.8 && ag[row] > 0 && !flags[row] && values.every((band) => band[row] > 0),
      ),
    ).toHaveLength(283);
  });
});

describe('the flag optically_shallow', () => {
  const [BANK, OCEAN] = ['24,-78.5', '25,-50'];
  const shallowIn = ({ found }) => found.map(({ flags }) => (flags & FLAGS.optically_shallow) > 0);

  test("follows a row's own depth, and else the bathymetry at its place", async () => {
    const rows = [
      [`${OCEAN},12`, true],
      [`${OCEAN},-12`, true],
      [`${BANK},900`, false],
      ...['', '0', '-999', 'NA', 'deep', '20000'].flatMap((cell) => [
        [`${BANK},${cell}`, true],
        [`${OCEAN},${cell}`, false],
      ]),
      [',,', false],
    ];
    const result = await retrieve(
      [`lat,lon,water_depth,${BANDS}`, ...rows.map(([row]) => `${row},${CLEAR}`)].join('\n'),
    );
    expect(shallowIn(result)).toEqual(rows.map(([, isShallow]) => isShallow));
    expect([0, 3, 12].map((row) => result.found[row].retrieval_note)).toEqual([
      'the bottom may be in view, by water_depth',
      "the bottom may be in view, by the bathymetry's 10 m",
      'its water_depth cannot be read',
    ]);
    expect(result).toMatchObject({
      retrieved: rows.length,
      flagged: { optically_shallow: 8, bad_row: 0 },
      bathymetry: expect.stringMatching(/^ETOPO5-/),
    });
  });

  test.each([
    ['Bottom.depth', 200, false],
    ['Water depth (ft)', 200, true],
    ['water_depth [km]', 3, false],
    ['water_depth [s]', 3, false],
    ['depth', 3, false],
  ])('reads "%s" of %d in its units', async (name, value, isShallow) => {
    expect(shallowIn(await retrieve(`${name},${BANDS}\n${value},${CLEAR}`))).toEqual([isShallow]);
  });

  test.each([
    ['12.0', true],
    ['4000', false],
    ['NA', false],
    ['0', false],
    ['-999', false],
  ])("takes SeaBASS's /water_depth=%s", async (value, isShallow) => {
    const header = `/begin_header\n/water_depth=${value}\n/delimiter=comma\n/fields=${BANDS}\n/end_header`;
    expect(shallowIn(await retrieve(`${header}\n${CLEAR}`))).toEqual([isShallow]);
  });

  test('is said to be out of reach in a table with neither depth nor position', async () => {
    const { notes } = await retrieve(`${BANDS}\n${CLEAR}`);
    expect(notes).toContain('with no water_depth and no position, the water is taken to be deep.');
  });
});

test.each([
  [`water_depth,${BANDS}\n"1,200",${CLEAR}\n1.200,${CLEAR}`],
  [
    `water_depth;${BANDS.replaceAll(',', ';')}\n${['1.200', '1,200'].map((depth) => `${depth};${CLEAR.replaceAll(',', ';').replaceAll('.', ',')}`).join('\n')}`,
  ],
])('a water depth may be written in thousands', async (text) => {
  const { found } = await retrieve(text);
  expect(found.map(({ flags }) => flags)).toEqual(['0', '4096']);
});
