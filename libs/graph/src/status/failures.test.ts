import { mapGrid } from '@nearblue/core/grid';
import { parsePeriods } from '@nearblue/core/periods';
import { productFolder } from '@nearblue/jobs';
import { memoryStore, movePointer } from '@nearblue/store';
import { clearFailures, listFailures, recordFailure } from './failures';

const [period] = parsePeriods('2010-03');
const ASKED = { sensor: 'modis-aqua', source: '/data', resolution: '1deg', bbox: [0, 0, 2, 2] };
const inSeconds = (seconds) => new Date(Date.now() + 1000 * seconds).toISOString();

let store;
beforeEach(() => (store = memoryStore('unused')));

const fail = (
  subject,
  settings = {},
  { startedAt = inSeconds(-60), message = 'no granule' } = {},
) =>
  recordFailure(store, {
    ...{ settings: { ...ASKED, ...settings }, period, message, run: 'run' },
    subject: Array.isArray(subject) ? { products: subject } : subject,
    ...{ startedAt, failedAt: inSeconds(0) },
  });

function outputOf(product, own = {}) {
  const { sensor, source, resolution, bbox, simulated = false, demo } = { ...ASKED, ...own };
  const grid = mapGrid(resolution, bbox);
  const folder = productFolder(product, { sensor, period, simulated, grid });
  return { folder, key: 'key', tiling: { grid }, simulated, run: { source, asked: { demo } } };
}

async function make(product, own) {
  const output = outputOf(product, own);
  await movePointer(store, output.folder, output.key);
  await clearFailures(store, [output]);
}

const failed = async (filter) => (await listFailures(store, filter)).map(({ product }) => product);

test('each product has its own failure, which only its own publication clears', async () => {
  await fail(['reflectance', 'cdom']);
  await make('reflectance');
  await clearFailures(store, [outputOf('cdom')]);
  expect(await listFailures(store)).toMatchObject([
    {
      product: 'cdom',
      sensor: 'modis-aqua',
      period: '2010-03',
      grid: '1deg_0E_0N_2E_2N',
      message: 'no granule',
      run: 'run',
    },
  ]);
  await make('cdom');
  expect(await store.list('status/failures')).toEqual([]);
});

const DEMO = { source: 'earthdata', earthdata: { demo: true } };

test.each([
  ['another box', false, {}, { bbox: [0, 0, 3, 3] }],
  ['the globe', false, {}, { bbox: undefined }],
  ['a box of the same cells', true, {}, { bbox: [0.2, 0.2, 1.9, 1.9] }],
  ['another resolution', false, {}, { resolution: '9km' }],
  [
    'any resolution, where none was asked for',
    true,
    { resolution: undefined },
    { resolution: '9km' },
  ],
  [
    'another box, where no resolution was asked for',
    false,
    { resolution: undefined },
    { bbox: undefined },
  ],
  ['another sensor', false, {}, { sensor: 'seawifs' }],
  ['real files of another source', true, {}, { source: '/moved' }],
  ['simulated files of another source', false, {}, { source: '/toy', simulated: true }],
  ['simulated files of the same source', true, {}, { simulated: true }],
  [
    "the demo, after NASA's",
    false,
    { source: 'earthdata' },
    { ...DEMO, simulated: true, demo: true },
  ],
  ["NASA's, after the demo", false, DEMO, { source: 'earthdata' }],
  ['the demo, after the demo', true, DEMO, { ...DEMO, simulated: true, demo: true }],
])('making %s clears a failure: %s', async (_what, clears, asked, made) => {
  await fail(['cdom'], asked);
  await make('cdom', made);
  expect(await failed()).toEqual(clears ? [] : ['cdom']);
});

test("a product with no sensor has one failure, which any sensor's run clears", async () => {
  const air = { source: '/air' };
  await fail(['uv-irradiance'], { air }, { startedAt: inSeconds(-90) });
  await fail(['uv-irradiance'], { air, sensor: 'seawifs' });
  expect(await listFailures(store)).toMatchObject([{ sensor: 'atmosphere' }]);
  await make('uv-irradiance', { sensor: undefined, source: '/air', simulated: true });
  expect(await failed()).toEqual([]);
});

test('a failure moves with its store, and with a source inside that', async () => {
  const kept = store;
  const moveTo = (folder) => (store = { ...kept, locate: (key) => `${folder}/${key}` });
  moveTo('/old');
  await fail(['cdom'], { source: '/old/simulated' }, { message: '/old/simulated/a.nc is cut' });
  moveTo('/new');
  expect(await listFailures(store)).toMatchObject([{ message: '/new/simulated/a.nc is cut' }]);
  await make('cdom', { source: '/new/simulated', simulated: true });
  expect(await failed()).toEqual([]);
});

test('a variable goes by its name, and is not the product of that name', async () => {
  await fail({ products: [], variable: 'cdom' });
  await make('cdom');
  expect(await failed({ products: ['cdom'] })).toEqual(['cdom']);
  for (const filter of [{ products: ['albedo'] }, { sensor: 'seawifs' }, { periods: ['2010-04'] }])
    expect(await failed(filter)).toEqual([]);
  await make('variable-cdom');
  expect(await failed()).toEqual([]);
});

test('a late failure marks no product that was made since it began, and hides no later failure', async () => {
  await make('cdom');
  await fail(['cdom', 'albedo']);
  expect(await failed()).toEqual(['albedo']);
  await fail(['cdom'], {}, { startedAt: inSeconds(2), message: 'later' });
  await fail(['cdom'], {}, { startedAt: inSeconds(1), message: 'earlier' });
  expect(await listFailures(store, { products: ['cdom'] })).toMatchObject([{ message: 'later' }]);
  // Reused, by a worker whose clock is behind.
  await make('cdom');
  expect(await failed()).toEqual(['albedo']);
});

test.each([
  ['emptied', () => ''],
  ['cut', (text) => text.slice(0, 20)],
  ['changed', (text) => text.replace('/data', '/dita')],
])('a record that is %s counts as absent, is told of, and stops nothing', async (_how, change) => {
  await fail(['cdom']);
  await make('cdom', { bbox: undefined });
  const [{ record }] = await listFailures(store);
  for (const key of await store.list('status'))
    await store.put(key, Buffer.from(change(Buffer.from(await store.get(key)).toString())));
  const told = [];
  expect(await listFailures({ ...store, onDamage: ({ key }) => told.push(key) })).toEqual([]);
  expect(told).toEqual([record]);
  await fail(['cdom'], {}, { message: 'another' });
  expect(await listFailures(store)).toMatchObject([{ message: 'another' }]);
  await make('cdom');
  expect(await failed()).toEqual([]);
});
