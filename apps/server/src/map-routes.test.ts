// The map's routes over a store that an earlier build wrote, with neither Temporal nor threads.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { tileTasks } from '@nearblue/publish/tiles';
import { memoryStore } from '@nearblue/store';
import { ROOT } from '@nearblue/testing';
import { openDataset } from '@nearblue/zarr';
import { unzipSync } from 'fflate';
import { statusFor } from './app';
import { mapRoutes } from './map-routes';

const PLACE = {
  ...{ product: 'attenuation', sensor: 'modis-aqua' },
  ...{ grid: '1deg_0E_0N_2E_2N_simulated', period: '2010-03' },
};
const store = memoryStore('unused');
const pool = { run: (name, _, input) => tileTasks[name](store, input) };
const app = mapRoutes({ store, pool, options: {} }).onError((error, c) =>
  c.text(error.message, statusFor(error)),
);
const get = (path, params = {}) =>
  app.request(`/maps${path}?${new URLSearchParams({ ...PLACE, ...params })}`);
const json = async (path, params?) => (await get(path, params)).json();

beforeAll(async () => {
  const zip = readFileSync(join(ROOT, 'e2e/fixtures/1-reprocess/store.zip'));
  for (const [file, bytes] of Object.entries(unzipSync(new Uint8Array(zip))))
    if (file.startsWith('store/')) await store.put(file.slice('store/'.length), bytes);
});

test('a product is listed and described, with its earlier version', async () => {
  expect((await json('')).places).toContainEqual(PLACE);
  const product = await json('/product');
  expect(product).toMatchObject({
    ...{ role: 'published', simulated: true, pictured: 'Kd_380' },
    shape: { west: 0, north: 2, stepDeg: 1, width: 2, height: 2 },
  });
  const logs = product.variables.filter(({ log }) => log).map(({ name }) => name);
  expect(logs).toEqual(['Kd_360', 'Kd_380', 'Kd_400', 'Kd_490']);
  expect(product.versions.map(({ role }) => role)).toEqual(['published', 'previous']);
  expect((await json('/product', { version: 'previous' })).key).toBe(product.versions[1].key);
  expect((await json('/product', { product: 'reflectance' })).pictured).toBe('Rrs_443');
});

test("tiles and cells hold the Zarr's values, and only a tile named by its key is kept", async () => {
  const { key, path, tiles } = await json('/product');
  const dataset = await openDataset(store, path.replace('memory:/', ''));
  const expected = [...(await dataset.read('Kd_380', dataset.grid))];
  expect(expected.some(Number.isFinite)).toBe(true);

  const tile = { variable: 'Kd_380', level: 0, row: 0, column: 0, stamp: tiles.stamp };
  const response = await get('/tile', { ...tile, version: key });
  const bytes = new Uint8Array(gunzipSync(await response.arrayBuffer()));
  expect([...new Float32Array(bytes.buffer)]).toEqual(expected);
  expect(response.headers.get('cache-control')).toMatch(/immutable/);
  expect((await get('/tile', tile)).headers.get('cache-control')).toBeNull();

  for (const [i, value] of expected.entries()) {
    const [lat, lon] = [1.5 - (i >> 1), 0.5 + (i % 2)];
    expect(await json('/cell', { lat: lat + 0.4, lon: lon - 360.4 })).toMatchObject({
      ...{ lat, lon, row: i >> 1, column: i % 2 },
      values: { Kd_380: Number.isNaN(value) ? null : value },
    });
  }
});

test.each([
  ['/product', { product: '..' }, 400, /^product: give a name/],
  ['/product', { grid: '1deg/../..' }, 400, /^grid/],
  ['/product', { version: '../2010-03' }, 400, /^version/],
  ['/product', { version: 'current.json' }, 404, /has no current.json version/],
  ['/product', { sensor: 'seawifs' }, 404, /no attenuation of seawifs/],
  ['/product', { grid: '4km' }, 404, /on the grid 1deg_0E.*, but not on 4km/],
  ['/tile', { variable: '../manifest.json', level: 0, row: 0, column: 0 }, 400, /^variable/],
  ['/tile', { variable: 'lat', level: 0, row: 0, column: 0 }, 400, /no variable "lat"/],
  ['/tile', { variable: 'Kd_380', level: 1, row: 0, column: 0 }, 404, /no tile/],
  ['/tile', { variable: 'Kd_380', level: 0, row: -1, column: 0 }, 400, /^row/],
  ['/cell', { lat: '', lon: 1 }, 400, /^lat/],
  ['/cell', { lat: 1, lon: 2.1 }, 404, /outside this map/],
])('%s refuses %j', async (path, params, status, words) => {
  const response = await get(path, params);
  expect([response.status, await response.text()]).toEqual([status, expect.stringMatching(words)]);
});
