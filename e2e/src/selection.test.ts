// Which granules a period takes. These run the stage in this process, without Temporal.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { downloadTasks, findGranules } from '@nearblue/download';
import { READER_VERSION } from '@nearblue/satellite/granules';
import { parsePeriods } from '@nearblue/core/periods';
import { createStore, keyOf } from '@nearblue/store';
import { scratchFolders, SEEDED } from '@nearblue/testing';
import fc from 'fast-check';
import { mapped, swath } from './granules';

const scratch = scratchFolders();

async function find(source, period = '2010-03', settings = {}, store?) {
  store ??= await createStore(scratch());
  const inspected = [];
  const job = {
    settings: {
      source,
      sensor: 'modis-aqua',
      allowFlags: [],
      maxFailedShare: 0.2,
      retrievePer: 'period',
      ...settings,
    },
    period: parsePeriods(period)[0],
    subject: { products: [settings.product ?? 'uv-reflectance'] },
  };
  const found = await findGranules(store, job, {
    inspect: (request) => (
      inspected.push(...request.paths),
      downloadTasks.inspectFiles(store, request)
    ),
  });
  return { ...found, inspected, store, names: found.report.used.map(({ file }) => basename(file)) };
}

test('a swath belongs to its data day, not to its UTC date or its name', async () => {
  const source = scratch();
  await swath(source, '2010-04-01T02:00', { west: -170, name: 'A2010091020000.L2_LAC_OC.nc' });
  await swath(source, '2010-03-01T02:00', { west: -170 });
  await swath(source, '2010-03-15T17:00', { name: 'AQUA_MODIS.20050101T000000.L2.OC.nc' });
  expect((await find(source)).report.used.map(({ days }) => days)).toEqual([
    '2010-03-31',
    '2010-03-15',
  ]);
});

test('consecutive granules, and separate extracts of one granule, are not duplicates', async () => {
  const source = scratch();
  await swath(source, '2010-03-15T17:00');
  await swath(source, '2010-03-15T17:05');
  await swath(source, '2010-03-15T17:00', { west: -40, name: 'east.nc' });
  await swath(source, '2010-03-15T17:00', { size: 4, name: 'a smaller extract.nc' });
  const { names, report } = await find(source);
  expect([names.length, report.skipped.map(({ file }) => basename(file))]).toEqual([
    3,
    ['a smaller extract.nc'],
  ]);
});

test('of daily, monthly and Level-2 files, one kind is taken', async () => {
  const source = scratch();
  await swath(source, '2010-03-15T17:00');
  await mapped(source, '2010-03-15');
  await mapped(source, '2010-03-01', { last: '2010-03-31' });
  const kind = async (...args) =>
    (await find(source, ...args)).names[0].split('.').slice(2, 4).join('.');
  expect(await kind()).toBe('L3m.MO');
  expect(await kind('2010-03-10..2010-03-20')).toBe('L3m.DAY');
  expect(await kind('2010-03', { level: 'l2' })).toBe('L2.OC');
  expect(await kind('2010-03', { retrievePer: 'day' })).toBe('L3m.DAY');
});

test('of two resolutions the one asked for is taken', async () => {
  const source = scratch();
  await mapped(source, '2010-03-15');
  await mapped(source, '2010-03-15', { stepDeg: 0.1, suffix: '.fine' });
  const taken = async (resolution) =>
    (await find(source, '2010-03', { resolution })).names.filter((name) => name.includes('fine'))
      .length;
  expect([await taken('1deg'), await taken('0.1deg')]).toEqual([0, 6]);
});

test('a day without one of its mapped bands fails, and says which', async () => {
  const source = scratch();
  await mapped(source, '2010-03-01');
  rmSync((await mapped(source, '2010-03-02'))[1]);
  const { report, refusal } = await find(source);
  expect(report.failed).toHaveLength(5);
  expect(report.failed[0].reason).toContain('no readable Rrs_443 file for 2010-03-02');
  expect(refusal).toContain('5 of 11');
});

test('a band that retrievals do not need is kept if most granules have it', async () => {
  const source = scratch();
  const core = [412, 443, 488, 531, 547, 667];
  await swath(source, '2010-03-01T17:00', { bandsNm: [...core, 469, 678] });
  await swath(source, '2010-03-02T17:00', { bandsNm: [...core, 678] });
  const { variables, report } = await find(source);
  expect(variables).toEqual([...core, 678].map((nm) => `Rrs_${nm}`));
  expect(report.notes).toEqual([
    expect.stringContaining('Left out Rrs_469'),
    'The granules cover 2 of the 31 days of 2010-03.',
  ]);
});

test('a few bands are enough for reflectance, but not for a retrieval', async () => {
  const source = scratch();
  await mapped(source, '2010-03-01', { bandsNm: [443, 547] });
  const alone = await find(source, '2010-03', { product: 'reflectance' });
  expect([alone.variables, alone.refusal]).toEqual([['Rrs_443', 'Rrs_547'], undefined]);
  expect(alone.report.notes[0]).toContain('Rrs_412, Rrs_488');
  expect((await find(source)).refusal).toContain('2 of 2');
});

test("granules beside a store are found, and the store's own files are not", async () => {
  const source = scratch();
  await createStore(join(source, 'shared'));
  await swath(source, '2010-03-01T17:00', { name: 'shared/downloads/mine.nc' });
  await swath(source, '2010-03-02T17:00', { name: 'shared/simulated/demo.nc' });
  expect((await find(source)).names).toEqual(['mine.nc']);
});

test("NOAA-21 is read with NOAA-20's band labels too", async () => {
  const source = scratch();
  await swath(source, '2024-03-01T17:00', {
    sensor: 'viirs-noaa21',
    bandsNm: [411, 445, 489, 556, 667],
  });
  expect((await find(source, '2024-03', { sensor: 'viirs-noaa21' })).names).toHaveLength(1);
});

test('a file is opened again only when it has changed', async () => {
  const source = scratch();
  await swath(source, '2010-03-01T17:00');
  await swath(source, '2010-03-02T17:00');
  const { store } = await find(source);
  const changed = await swath(source, '2010-03-02T17:00', { brightness: () => 2 });
  expect(new Set((await find(source, '2010-03', {}, store)).inspected)).toEqual(new Set([changed]));
});

test('a granule with garbled bytes is read or reported, and never stops the search', async () => {
  const bytes = readFileSync(await swath(scratch(), '2010-03-01T17:00'));
  const source = scratch();
  fc.sample(fc.tuple(fc.nat(bytes.length - 40), fc.nat(255)), { ...SEEDED, numRuns: 150 }).forEach(
    ([at, value], i) => {
      writeFileSync(join(source, `${i}.nc`), Buffer.from(bytes).fill(value, at, at + 40));
    },
  );
  const good = await swath(source, '2010-03-02T17:00', { name: 'last.nc' });
  const { report } = await find(source);
  expect(report.used.map(({ file }) => file)).toContain(good);
  expect(report.failed.length).toBeGreaterThan(10);
});

test('a compressed granule that is named for another period is not unpacked', async () => {
  const source = scratch();
  const paths = [];
  for (const month of ['01', '02', '03', '04']) {
    const plain = await swath(source, `2010-${month}-15T17:00`);
    paths.push(`${plain}.gz`);
    writeFileSync(`${plain}.gz`, gzipSync(readFileSync(plain)));
    rmSync(plain);
  }
  const { inspected, names } = await find(source);
  expect([inspected, names]).toEqual([[paths[2]], [basename(paths[2])]]);
  expect((await find(source, '2010-06')).refusal).toContain('cover 2010-01-15, 2010-04-15');
});

test('after an upgrade of the readers, headers are read again and checksums are not', async () => {
  const source = scratch();
  const path = await swath(source, '2010-03-15T17:00');
  const before = await find(source);
  const [key] = await before.store.list('catalogues');
  const store = await createStore(scratch());
  const earlier = `catalogues/${keyOf({ source, reader: READER_VERSION - 1 })}.json`;
  await store.put(earlier, await before.store.get(key));
  const after = await find(source, '2010-03', {}, store);
  expect([before.inspected, after.inspected]).toEqual([[path, path], [path]]);
  expect(after.scenes).toEqual(before.scenes);
});
