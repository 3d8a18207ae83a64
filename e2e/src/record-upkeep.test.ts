// A record through its life: extended, revised, given a new model, killed, damaged and cleaned.
import { cpSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { jest } from '@jest/globals';
import { findGarbage, removeGarbage } from '@nearblue/graph/cleanup';
import { surveyRecords } from '@nearblue/graph/records';
import {
  concludeVerification,
  firstOfEach,
  planRepair,
  recordsToRepair,
  verifyStore,
} from '@nearblue/graph/verify';
import * as models from '@nearblue/models';
import { FLAGS, isEmpty } from '@nearblue/product';
import { rollBackCube } from '@nearblue/record';
import { seededRandom } from '@nearblue/science/synthesis';
import { modelService } from '@nearblue/sdk/console';
import { writeDecades } from '@nearblue/simulator';
import { createStore, storeAt } from '@nearblue/store';
import {
  damageFile,
  DAMAGES,
  describeWith,
  python,
  scratchFolders,
  SEEDED,
} from '@nearblue/testing';
import { snapshot } from './cli';
import { damageLastChunk, flatBottom } from './granules';
import { buildRecord, flagsOf, mapsOf } from './records';

const scratch = scratchFolders();
const ARCHIVE = {
  ...{
    resolution: '1deg',
    bbox: [-60, 20, -56, 24],
    months: '2011-01..2014-02',
    trend: 0,
    seed: 2,
  },
  sensors: [
    { sensor: 'modis-aqua', months: '2011-01..2014-02', error: 1 },
    { sensor: 'viirs-snpp', months: '2013-01..2014-02', error: 0 },
  ],
};
const SLOT = { name: 'uv-reflectance', sensor: 'viirs-snpp' };
const FOLDER = 'records/box/attenuation';
const [source, original] = [scratch(), scratch()];
let before;

beforeAll(async () => {
  await writeDecades(source, ARCHIVE);
  const store = await createStore(original);
  await buildRecord(store, 'box', {
    ...flagsOf(ARCHIVE, source),
    reference: SLOT.sensor,
    // It takes the UV model, of which there are several to promote.
    method: 'lee2013',
    period: '2011-01..2014-01',
  });
  before = await mapsOf(store, 'box');
});

function copy(from = original) {
  const folder = scratch();
  cpSync(from, folder, { recursive: true, preserveTimestamps: true });
  return storeAt(folder);
}
const causesIn = async (store, looks = 'quick') =>
  (await surveyRecords(store, { location: store.localFolder, changes: {}, looks }))[0].products.map(
    ({ causes }) => causes.map((cause) => cause.split(':')[0]),
  );

async function promote(store, id = '30a3ac4e6829e3ca') {
  const from = (await models.currentEntry(store, SLOT)).card.id;
  await models.promote(store, await models.filesAt(await models.entryOf(undefined, SLOT, id)), {
    from,
  });
}

async function collect(store) {
  const later = jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 3_600_000);
  const { garbage } = await findGarbage(store).finally(() => later.mockRestore());
  await removeGarbage(store, garbage, async () => undefined);
}

test("a user's bathymetry flags the record, is kept by later runs, and makes it stale when it changes", async () => {
  const [store, bathymetry] = [await copy(), join(scratch(), 'gebco.nc')];
  const shallowIn = async () => {
    const flags = (await mapsOf(store, 'box', 'flags')).flat();
    return [
      ...new Set(
        flags.filter((bits) => !isEmpty(bits)).map((bits) => (bits & FLAGS.optically_shallow) > 0),
      ),
    ];
  };
  expect(await shallowIn()).toEqual([false]);
  await buildRecord(store, 'box', { bathymetry: await flatBottom(bathymetry, ARCHIVE.bbox, 8) });
  expect([await shallowIn(), await mapsOf(store, 'box')]).toEqual([[true], before]);
  expect((await buildRecord(store, 'box')).periods.built).toBe(0);

  await flatBottom(bathymetry, ARCHIVE.bbox, 900);
  expect(await causesIn(store)).toEqual([[], ['algorithm']]);
  await buildRecord(store, 'box', {}, { look: 'none' });
  expect([await shallowIn(), await causesIn(store)]).toEqual([[false], [[], []]]);
});

test('a new month changes no earlier value, and writes nothing of the earlier blocks', async () => {
  const store = await copy();
  expect([(await buildRecord(store, 'box')).periods, await causesIn(store)]).toEqual([
    { built: 0, reused: 37 },
    [[], []],
  ]);
  const files = new Set(snapshot(store.locate('records')));
  expect((await buildRecord(store, 'box', { period: '2014-02' })).periods).toEqual({
    built: 1,
    reused: 37,
  });
  const written = snapshot(store.locate('records')).filter((line) => !files.has(line));
  expect(
    written.filter(
      (line) => !/(zarr|record|versions|\/3|2014-01)(\.backup)?\.json |\/c\/3\//.test(line),
    ),
  ).toEqual([]);
  const after = await mapsOf(store, 'box');
  expect([after.slice(0, 37), after[37].some(Number.isFinite)]).toEqual([before, true]);
});

test('earlier periods can be added after the files of the later ones have gone', async () => {
  const [store, earlier] = [await copy(), scratch()];
  const months = '2010-08..2010-12';
  await writeDecades(earlier, { ...ARCHIVE, months, sensors: [{ ...ARCHIVE.sensors[0], months }] });
  await buildRecord(store, 'box', { source: earlier, period: '2010-08' });
  const after = await mapsOf(store, 'box');
  expect([after.slice(5), after.slice(0, 5).every((map) => map.some(Number.isFinite))]).toEqual([
    before,
    true,
  ]);
});

test('a file that proves damaged is reported, and its period keeps what it had', async () => {
  const [store, own] = [await copy(), scratch()];
  await writeDecades(own, { ...ARCHIVE, seed: 4 }, (month) => month === '2012-05');
  damageLastChunk(join(own, readdirSync(own)[0]));
  const { errors } = await buildRecord(store, 'box', { source: own });
  expect([errors, await mapsOf(store, 'box')]).toEqual([
    [expect.stringContaining('modis-aqua, 2012-05')],
    before,
  ]);
  expect((await causesIn(store))[1]).toEqual(['failed granules']);
});

test('a schedule replaces a near-real-time month, and a month whose files have gone stays', async () => {
  const [store, own] = [await copy(), scratch()];
  await writeDecades(own, { ...ARCHIVE, seed: 3 }, (month) => month === '2014-02');
  for (const name of readdirSync(own))
    renameSync(join(own, name), join(own, name.replace('.nc', '.NRT.nc')));
  await buildRecord(store, 'box', { source: own, period: '2014-02' });
  const provisional = await mapsOf(store, 'box');
  for (const name of readdirSync(own)) rmSync(join(own, name));
  await writeDecades(own, ARCHIVE, (month) => month === '2014-02');
  expect(await causesIn(store)).toEqual([['revised granules'], ['revised granules']]);

  const later = jest.spyOn(Date, 'now').mockReturnValue(Date.parse('2014-07-05'));
  await buildRecord(store, 'box', {}, { look: 'due' }).finally(() => later.mockRestore());
  const refined = await mapsOf(store, 'box');
  expect([refined.length, refined.slice(0, 37), await causesIn(store)]).toEqual([
    43,
    before,
    [[], []],
  ]);
  expect(refined[37]).not.toEqual(provisional[37]);
});

test("the console's plan for a rollback has the record that the model is behind", async () => {
  const store = await copy();
  await promote(store);
  await buildRecord(store, 'box');
  const service = modelService({ store, options: { store: store.localFolder } });
  expect((await service.planRollback(SLOT)).plan.products).toMatchObject([
    { record: 'box', product: 'attenuation', from: 'store' },
  ]);
});

describeWith('python')('after a promotion', () => {
  const inXarray = (path) =>
    python('check_record.py', { check: 'describe', path }).values.map((value) => value ?? NaN);

  test('retrieval alone is repeated, no reader sees two models mixed, and it can be rolled back', async () => {
    const store = await copy();
    const [path, tasks] = [store.locate(`${FOLDER}/data.zarr`), []];
    await promote(store);
    expect(await causesIn(store)).toEqual([[], ['model']]);
    const opened = readFileSync(join(path, 'zarr.json'));
    async function watch(task) {
      tasks.push(task);
      if (task === 'publishRecord') expect(inXarray(path)).toEqual(before.flat());
    }
    const { products } = await buildRecord(
      store,
      'box',
      { source: scratch() },
      { look: 'none', before: watch },
    );
    expect([products.map(({ status }) => status), products[1].path]).toEqual([
      ['reused', 'built'],
      path,
    ]);
    expect(tasks.filter((task) => /sum|calibrate/i.test(task))).toEqual([]);
    const after = inXarray(path);
    expect(after.filter((kd, i) => kd === before.flat()[i]).length).toBeLessThan(after.length / 10);

    await rollBackCube(store, FOLDER, {
      check: async () => undefined,
      at: new Date().toISOString(),
    });
    // So a reader that opened it at first has been reading the first model's chunks throughout.
    expect([readFileSync(join(path, 'zarr.json')), inXarray(path)]).toEqual([
      opened,
      before.flat(),
    ]);
    expect((await buildRecord(store, 'box', {}, { look: 'none' })).periods.built).toBe(0);
    expect(inXarray(path)).toEqual(after);

    await promote(store, 'ba8582bf80f27b28');
    await buildRecord(store, 'box', {}, { look: 'none' });
    const third = inXarray(path);
    await collect(store);
    expect([
      await store.list(`${FOLDER}/data.zarr/Kd_380/c`),
      inXarray(path),
      (await verifyStore(store)).damage,
    ]).toEqual([[], third, []]);
  });
});

test('a model that is rolled back during a run is not published', async () => {
  const store = await copy();
  await promote(store);
  let once = false;
  const late = (task) => task === 'publishRecord' && !once && (once = models.rollBack(store, SLOT));
  await buildRecord(store, 'box', {}, { before: late });
  expect([await mapsOf(store, 'box'), await causesIn(store)]).toEqual([before, [[], []]]);
});

test('a run that is killed at any step leaves the record readable, and the next ends in the same values', async () => {
  const [whole, tasks] = [await copy(), []];
  await buildRecord(whole, 'box', { period: '2014-02' }, { before: (task) => tasks.push(task) });
  for (let at = tasks.indexOf('planRecord'); at < tasks.length; at++) {
    let done = 0;
    const store = await copy();
    const kill = () => done++ === at && Promise.reject(new Error('killed'));
    await expect(
      buildRecord(store, 'box', { period: '2014-02' }, { before: kill }),
    ).rejects.toThrow('killed');
    expect(await mapsOf(store, 'box')).toEqual(before);
    expect((await causesIn(store, 'none'))[1]).not.toEqual([]);
    await collect(store);
    await buildRecord(store, 'box', {}, { look: 'none' });
    expect(await mapsOf(store, 'box')).toEqual(await mapsOf(whole, 'box'));
  }
});

describe.each([
  'attenuation/data.zarr/Kd_380/c/1/0/0',
  'attenuation/data.zarr/(zarr.json|time/c/0)',
  'reflectance/data.zarr/Rrs_443/c/3/0/0',
  'attenuation/(versions|blocks/0/1).json',
  '(record|inputs/2013-01).json',
  'offsets/.*/Rrs_443_offset/c/1/0/0',
])('damage to %s', (pattern) => {
  const { uniform } = seededRandom(SEEDED.seed + pattern.length);
  test.each(DAMAGES)('%s: it gives no wrong value, and is repaired', async (way) => {
    const store = await copy();
    const keys = (await store.list('records')).filter((key) =>
      new RegExp(`^records/box/${pattern}$`).test(key),
    );
    const key = keys[Math.floor(uniform() * keys.length)];
    damageFile(store.locate(key), way, uniform);
    const read = await mapsOf(store, 'box').catch(({ message }) =>
      expect(message).toContain(store.locate(key)),
    );
    expect([before, undefined]).toContainEqual(read);

    await collect(store);
    const found = await verifyStore(store);
    expect(found.damage.map((one) => one.key)).toContain(key);
    await planRepair(store, firstOfEach(found.damage), { location: store.localFolder });
    for (const name of recordsToRepair(found.damage))
      await buildRecord(store, name, { source: scratch() }, { look: 'none' });
    expect((await concludeVerification(store, found, true)).messages).toEqual([]);
    expect([await mapsOf(store, 'box'), (await verifyStore(store)).damage]).toEqual([before, []]);
  });
});

test('a record refuses another grid, other periods, and a source with nothing in it', async () => {
  const store = await copy();
  await expect(buildRecord(store, 'box', { bbox: '0,0,4,4' })).rejects.toThrow('give another name');
  await expect(buildRecord(store, 'box', { period: '2012-JFM' })).rejects.toThrow(
    'periods like 2011-01',
  );
  await expect(
    buildRecord(store, 'old', { ...flagsOf(ARCHIVE, source), sensors: 'seawifs' }),
  ).rejects.toThrow('no usable files of seawifs');
  await expect(buildRecord(store, '../up', flagsOf(ARCHIVE, source))).rejects.toThrow(
    "record's name",
  );
});
