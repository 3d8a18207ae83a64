// `extract`, on a record across the date line and on plain products.
import './without-pictures';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from '@nearblue/science/synthesis';
import { createStore } from '@nearblue/store';
import { describeWith, python, referenceFiles, scratchFolders, SEEDED } from '@nearblue/testing';
import { readCsv } from './cli';

const { openIn, seriesOfRegions, select, stacksOf } = await import('@nearblue/analysis/record');
const { writeDecades, writeMerra } = await import('@nearblue/simulator');
const { mapped } = await import('./granules');
const { buildJob, jobOf } = await import('./in-process');
const { buildRecord, extractFrom, flagsOf } = await import('./records');

const scratch = scratchFolders();
/** Two chunks by two. The one sensor that overlaps too little leaves doubtful cells in the last months. */
const ARCHIVE = {
  ...{ resolution: '4km', bbox: [177, 50, 183, 56], months: '2012-01..2013-02', trend: 0, seed: 5 },
  sensors: [
    { sensor: 'modis-aqua', months: '2012-01..2012-11', error: 0, cloud: 0.3 },
    { sensor: 'viirs-snpp', months: '2012-11..2013-02', error: 1, cloud: 0.3 },
  ],
};
const [store, source] = [await createStore(scratch()), scratch()];
await writeDecades(source, ARCHIVE);
const { path } = (await buildRecord(store, 'strait', flagsOf(ARCHIVE, source))).products[1];

function saved(name, text) {
  const file = join(scratch(), name);
  writeFileSync(
    file,
    typeof text === 'object' && !Buffer.isBuffer(text) ? JSON.stringify(text) : text,
  );
  return file;
}
async function extract(files, flags, from = store) {
  const out = join(scratch(), 'out.csv');
  return { ...(await extractFrom(from, files, { out, ...flags })), table: readCsv(out) };
}
const ring = (...corners) => [...corners, corners[0]];
const box = (west, south, east, north) =>
  ring([west, south], [east, south], [east, north], [west, north]);
const polygon = (...coordinates) => ({ type: 'Polygon', coordinates });
const collection = (geometries) => ({
  type: 'FeatureCollection',
  features: Object.entries(geometries).map(([name, geometry]) => ({
    type: 'Feature',
    properties: { name },
    geometry,
  })),
});

describeWith('python')('against xarray and Shapely', () => {
  test('5,000 points take the nearest cell, on its edges too, and doubtful ones are left out and counted', async () => {
    const { uniform } = seededRandom(SEEDED.seed);
    const rows = Array.from({ length: 5000 }, (_, i) => {
      const [lat, lon] = [50, 177].map(
        (least) => least + (i % 10 ? 6 * uniform() : Math.floor(24 * uniform()) / 4),
      );
      const time = new Date(
        Date.parse('2012-01-01') + Math.floor(uniform() * 425 * 86_400) * 1000,
      ).toISOString();
      return `${time},${lat},${lon > 180 ? lon - 360 : lon}`;
    });
    const { out, extracted, doubtful } = await extract(['strait'], {
      points: saved('track.csv', ['time,lat,lon', ...rows].join('\n')),
      variables: 'Kd_380',
    });
    expect(python('check_record.py', { check: 'points', path, table: out })).toEqual({
      differing: 0,
      values: extracted,
      doubtful,
    });
    expect(Math.min(extracted, doubtful)).toBeGreaterThan(200);
  });

  test('polygons have the mean of a sum over every cell, however they cross the date line', async () => {
    const across = polygon(
      ring([178.3011, 50.4007], [182.1003, 51.2029], [179.2017, 55.9001]),
      box(179.1, 52, 180.2, 52.6),
    );
    const halves = {
      type: 'MultiPolygon',
      coordinates: [[box(179, 51, 180, 55)], [box(-180, 51, -178.5, 55)]],
    };
    const geometries = { across, halves, wrapped: halves, all: polygon(box(-180, -90, 180, 90)) };
    const regions = saved(
      'regions.geojson',
      collection({ ...geometries, wrapped: polygon(box(179, 51, -178.5, 55)) }),
    );
    const { out, said } = await extract([path], { regions, variables: 'Kd_380' });
    const found = python('check_record.py', { check: 'regions', path, table: out, geometries });
    expect([found.halves[0], found.all[0], said[0]]).toEqual([
      60 * 96,
      144 * 144,
      expect.stringContaining('wrapped is taken to cross'),
    ]);
    for (const [, error, sameCells] of Object.values(found))
      expect([error < 1e-6, sameCells]).toEqual([true, true]);
  });
});

test('each chunk is read once, however many regions hold it', async () => {
  const read = [];
  const counting = { ...store, get: (key) => (read.push(key), store.get(key)) };
  const selection = select(await stacksOf([await openIn(counting, 'records/strait/attenuation')]), [
    'Kd_380',
    'z10_380',
  ]);
  const regions = [0, 1].map((i) => ({ name: String(i), polygons: [[box(170, 40 + i, 190, 60)]] }));
  await seriesOfRegions(selection, regions, { keepDoubtful: false, halfWidthOf: async () => 0 });
  const chunks = read.filter((key) => key.includes('/c/'));
  expect([chunks.length, new Set(chunks).size]).toEqual([24, 24]);
});

test("a row says why it has no value, and the user's own columns stay", async () => {
  const lines = [
    '2012-03-05,52,179,0.5,=a',
    '2011-03-05,52,179,,b',
    '2012-03-05,10,179,,c',
    ',52,179,,d',
    '2012-03-05,,,,e',
  ];
  const { table } = await extract(['strait'], {
    points: saved('cruise.csv', ['date,lat,lon,Kd_380,cast', ...lines].join('\n')),
    variables: 'Kd_380',
  });
  expect(table.map(({ extract_note }) => extract_note).slice(1)).toEqual([
    'outside the periods',
    'outside the map',
    'no time',
    'no position',
  ]);
  expect(table[0]).toMatchObject({ Kd_380: '0.5', period: '2012-03', simulated: 'true' });
  expect(Object.keys(table[0])).toContain('Kd_380_est');
});

test('a site has a series, which is the same from plain products; doubtful values come only when asked for', async () => {
  for (const period of ['2012-02', '2012-04']) {
    const job = jobOf(store, { source, period, bbox: ARCHIVE.bbox });
    await buildJob(store, { ...job, subject: { products: ['attenuation'] } }, { publish: true });
  }
  const sites = ['station,lat,lon', ...[0, 1, 2, 3, 4].map((i) => `00${i},${51 + i}.10,-179.3`)];
  const flags = { points: saved('sites.csv', sites.join('\n')), variables: 'Kd_380' };
  const [whole, plain, all] = [
    await extract(['strait'], flags),
    await extract(['attenuation'], flags),
    await extract(['strait'], { ...flags, keepDoubtful: true }),
  ];
  expect([whole.rows, plain.rows, all.extracted - whole.extracted]).toEqual([
    70,
    10,
    whole.doubtful,
  ]);
  expect(Math.min(whole.doubtful, plain.extracted)).toBeGreaterThan(0);
  const valuesOf = ({ table }) =>
    table
      .filter(({ period }) => /2012-0[24]/.test(period))
      .map(({ station, period, Kd_380 }) => [station, period, Kd_380]);
  expect(whole.table[14]).toMatchObject({ station: '001', lat: '52.10', period: '2012-01' });
  expect(valuesOf(plain)).toEqual(valuesOf(whole));
});

test("the dose is for a row's own depth, by the attenuation and the dose below the surface", async () => {
  const [own, files] = [await createStore(scratch()), scratch()];
  await mapped(files, '2012-06-10');
  await writeMerra(files, {
    span: 'day',
    day: Date.parse('2012-06-10') / 864e5,
    stepDeg: 2,
    ozone: () => 300,
    lwp: () => 30,
  });
  const flags = {
    sensors: 'modis-aqua',
    period: '2012-06-10..2012-06-11',
    products: 'attenuation,uv-irradiance,uv-exposure',
    assume: 'aot=0.1',
  };
  await buildRecord(own, 'light', { ...flags, source: files, bbox: '-150,-2,-144,2' });
  const points = saved(
    'casts.csv',
    [
      'date,lat,lon,depth',
      ...[0, 2.5, 31, ''].map((depth) => `2012-06-10,0.5,-148.5,${depth}`),
    ].join('\n'),
  );
  const { table } = await extract(['light'], { points, keepDoubtful: true }, own);
  for (const { depth, dose_380, dose_380_0m, Kd_380 } of table.slice(0, 3))
    expect(dose_380 / (dose_380_0m * Math.exp(-Kd_380 * depth))).toBeCloseTo(1, 2);
  expect(table[3].dose_380).toBe('');
});

test.each([
  ['{"type":', 'not JSON'],
  [{ type: 'Point', coordinates: [1, 2] }, 'not a polygon'],
  [polygon(box(5e5, 4e6, 6e5, 5e6)), 'WGS 84'],
  [polygon(box(-100, 0, 100, 5)), 'either way round'],
  [collection({ one: null }), 'feature 1'],
  [polygon([[1, 2]]), 'not rings'],
])('bad regions are refused by name (%#)', async (text, words) => {
  const regions = saved('bad.geojson', text);
  await expect(extract(['strait'], { regions })).rejects.toThrow(
    new RegExp(`^${regions}: .*${words}`),
  );
});

test('regions that were saved with a byte-order mark, or as UTF-16, are the same', async () => {
  const text = `\ufeff${JSON.stringify(collection({ 'Île <a>': polygon(box(178, 51, 179, 52)) }), null, 1).replaceAll('\n', '\r\n')}`;
  const tables = [];
  for (const bytes of [Buffer.from(text.slice(1)), Buffer.from(text), Buffer.from(text, 'utf16le')])
    tables.push(
      (await extract(['strait'], { regions: saved('r.geojson', bytes), variables: 'Kd_380' }))
        .table,
    );
  expect([tables[0][0].region, tables[1], tables[2]]).toEqual(['Île <a>', tables[0], tables[0]]);
});

describeWith('data', 'python')('real files', () => {
  test("PACE's days make a record of chlor_a that has their own values", async () => {
    const [own, files] = [
      await createStore(scratch()),
      referenceFiles('satellite/l3m/pace_chl_daily', /\.nc$/),
    ];
    const flags = {
      sensors: 'pace-oci',
      variables: 'chlor_a',
      period: '2024-06-01..2024-06-10',
      bbox: '-70,27,-60,37',
      source: join(files[0], '..'),
    };
    const { products, warnings } = await buildRecord(own, 'pace', flags);
    expect(warnings).toEqual([expect.stringContaining('2024-06-10')]);
    const found = python('check_record.py', {
      check: 'granules',
      path: products[0].path,
      variable: 'chlor_a',
      files,
    });
    expect(found).toMatchObject({ days: 10, sameGaps: true });
    expect([found.values > 10_000, found.error < 5e-4]).toEqual([true, true]);
  });
});
