import { rmSync } from 'node:fs';
import { parsePeriods } from '@nearblue/core/periods';
import { zarrFolder } from '@nearblue/jobs';
import { backupKey, createStore, putRecord, readPointer, requireRecord } from '@nearblue/store';
import { scratchFolders } from '@nearblue/testing';
import { openTileWriter } from '@nearblue/zarr';
import { finishOutput, isComplete, manifestKey, pictureKey, publishOutputs } from './index';

const scratch = scratchFolders();
const FOLDER = 'products/attenuation/modis-aqua/1deg/2010-03';

const outputOf = (key, run = {}) => ({
  folder: FOLDER,
  key,
  product: 'attenuation',
  title: 'Attenuation',
  reference: '',
  sensor: 'modis-aqua',
  period: parsePeriods('2010-03')[0],
  tiling: {
    grid: { resolution: '1deg', top: 88, left: 180, height: 2, width: 4 },
    tileHeight: 2,
    tileWidth: 2,
  },
  simulated: true,
  variables: [{ name: 'Kd_380', type: 'float32', attributes: { units: 'm-1' } }],
  picture: { variable: 'Kd_380', scale: 'log' },
  description: 'two tiles',
  attributes: {},
  algorithmVersion: 1,
  models: {},
  options: {},
  maps: {},
  run: { source: '/granules', maxFailedShare: 0.2, asked: {}, ...run },
});

/** Two chunks, with seven values among their eight cells. */
async function write(store, output) {
  const writer = openTileWriter(store, output);
  await writer.write('Kd_380', 0, Float32Array.of(0.1, 0.2, NaN, 0.4));
  await writer.write('Kd_380', 1, Float32Array.of(0.5, 0.6, 0.7, 0.8));
  return writer.written;
}

async function finished(store, key) {
  const output = outputOf(key);
  await finishOutput(store, output, await write(store, output));
  return output;
}

let store;
beforeEach(async () => (store = await createStore(scratch())));

test('a version is seen only once it is published, and the pointer keeps the one before', async () => {
  const [first, second] = [await finished(store, 'k1'), await finished(store, 'k2')];
  expect(await readPointer(store, FOLDER)).toBeUndefined();
  expect(await publishOutputs(store, [first])).toEqual([{ cells: 7 }]);
  await publishOutputs(store, [second]);
  expect(await readPointer(store, FOLDER)).toMatchObject({ key: 'k2', previous: 'k1' });
});

test('no pointer moves while any output of a run is unfinished', async () => {
  const unfinished = { ...outputOf('k2'), folder: `${FOLDER}-02` };
  await write(store, unfinished);
  await expect(publishOutputs(store, [await finished(store, 'k1'), unfinished])).rejects.toThrow(
    /k2.manifest\.json/,
  );
  expect(await readPointer(store, FOLDER)).toBeUndefined();
});

test('a chunk that is lost after it was written fails the check', async () => {
  const output = outputOf('k1');
  const written = await write(store, output);
  rmSync(store.locate(`${zarrFolder(output)}/Kd_380/c/0/0/1`));
  await expect(finishOutput(store, output, written)).rejects.toThrow('Kd_380/c/0/0/1 is missing');
  expect(await store.has(manifestKey(output))).toBe(false);
});

test.each([
  ['a chunk', (output) => [`${zarrFolder(output)}/Kd_380/c/0/0/0`]],
  ['its picture', (output) => [pictureKey(output)]],
  [
    'both copies of its manifest',
    (output) => [manifestKey(output), backupKey(manifestKey(output))],
  ],
])('a version that has lost %s is not complete', async (_, keysIn) => {
  const output = await finished(store, 'k1');
  expect(await isComplete(store, output)).toBe(true);
  for (const key of keysIn(output)) rmSync(store.locate(key));
  expect(await isComplete(store, output)).toBe(false);
});

test("a later run rewrites the manifest's source and files, and nothing else", async () => {
  const first = await requireRecord(store, manifestKey(await finished(store, 'k1')));
  const files = { used: [{ file: 'a.nc' }], failed: [{ file: 'b.nc', reason: 'x' }], skipped: [] };
  await putRecord(store, 'report.json', files);
  const again = outputOf('k1', { source: '/moved', report: 'report.json' });
  await publishOutputs(store, [again]);
  expect(await requireRecord(store, manifestKey(again))).toEqual({
    ...first,
    headChecksum: expect.any(String),
    source: '/moved',
    granules: { found: 2, ...files },
    tally: { used: 1, failed: 1, nrt: 0, firstFailed: files.failed[0] },
  });
});
