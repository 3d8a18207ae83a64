import { renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { NO_FILES } from '@nearblue/publish';
import { listPublished } from '../status';
import { createStore, movePointer, putRecord } from '@nearblue/store';
import { scratchFolders } from '@nearblue/testing';
import { findGarbage } from './garbage';

const scratch = scratchFolders();
const FOLDER = 'products/reflectance/seawifs/9km/2007-MAM';
const [OLD, PREVIOUS, CURRENT] = ['a', 'b', 'c'].map((digit) => digit.repeat(20));
const [OF_OLD, OF_PREVIOUS, OF_CURRENT, UNUSED] = ['1', '2', '3', '4'].map((digit) =>
  digit.repeat(20),
);

/** Three versions of a product, each with its own sums, and sums that none has. */
async function filledStore() {
  const store = await createStore(scratch());
  const versions = { [OLD]: OF_OLD, [PREVIOUS]: OF_PREVIOUS, [CURRENT]: OF_CURRENT };
  for (const [key, sums] of Object.entries(versions)) {
    const manifest = {
      key,
      createdAt: '2020',
      inputs: { batches: [{ key: sums }] },
      granules: NO_FILES,
    };
    await putRecord(store, `${FOLDER}/${key}/manifest.json`, manifest);
    await movePointer(store, FOLDER, key);
  }
  for (const sums of [...Object.values(versions), UNUSED])
    await putRecord(store, `sums/${sums}/index.json`, {});
  return store;
}

/** Moves a folder out of the store, and leaves a link to it. */
function moveOut(store, key) {
  const place = join(scratch(), 'moved');
  renameSync(store.locate(key), place);
  symlinkSync(place, store.locate(key));
  return place;
}

const markersIn = async (store) => (await findGarbage(store)).garbage.map(({ marker }) => marker);
const publishedIn = async (store) => (await listPublished(store)).map(({ folder }) => folder);

test('an old version goes with its sums, once, whatever other name its folder has', async () => {
  const store = await filledStore();
  symlinkSync('2007-MAM', store.locate('products/reflectance/seawifs/9km/latest'));
  expect(await publishedIn(store)).toEqual([FOLDER]);
  expect(await markersIn(store)).toEqual([
    `${FOLDER}/${OLD}/manifest.json`,
    `sums/${OF_OLD}/index.json`,
    `sums/${UNUSED}/index.json`,
  ]);
});

test.each(['products/reflectance', FOLDER, `${FOLDER}/${OLD}`])(
  'what lies behind a link at %s is seen, and stays with its sums',
  async (key) => {
    const store = await filledStore();
    moveOut(store, key);
    expect(await markersIn(store)).toEqual([`sums/${UNUSED}/index.json`]);
    expect(await publishedIn(store)).toEqual([FOLDER]);
  },
);

test('a link that leads nowhere stops gc, but not status', async () => {
  const store = await filledStore();
  rmSync(moveOut(store, 'products/reflectance'), { recursive: true });
  await expect(findGarbage(store)).rejects.toThrow('products/reflectance is a link');
  expect(await publishedIn(store)).toEqual([]);
});

const BOTH = ['.json', '.backup.json'];

test.each([
  ['pointer', `${FOLDER}/current`, ['.json'], [`sums/${UNUSED}/index.json`]],
  ['pointer and its backup', `${FOLDER}/current`, BOTH, [`sums/${UNUSED}/index.json`]],
  ['manifest', `${FOLDER}/${CURRENT}/manifest`, BOTH, []],
])('all stays that an empty %s might have named', async (_, name, endings, markers) => {
  const store = await filledStore();
  for (const ending of endings) await store.put(name + ending, new Uint8Array());
  expect(await markersIn(store)).toEqual(markers);
});
