import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolders } from '@nearblue/testing';
import {
  createStore,
  existingStore,
  getRecord,
  keyOf,
  openStore,
  putJson,
  relocate,
  STORE_MARKER,
} from './index';

const scratch = scratchFolders();

test('a later format, a file in the way and an unmounted store are each refused', async () => {
  const folder = scratch();
  await expect(openStore(folder)).rejects.toThrow('sees no store');
  const store = await createStore(folder);
  await putJson(store, 'r.json', { formatVersion: 2 });
  await expect(getRecord(store, 'r.json')).rejects.toThrow('format version 2');
  writeFileSync(join(folder, 'file'), '');
  await expect(createStore(join(folder, 'file'))).rejects.toThrow('Cannot write a store');
});

test('a marker that is damaged or lost heals, but only in a store, and never a later one', async () => {
  const folder = scratch();
  const store = await createStore(folder);
  const marker = store.locate(STORE_MARKER);
  const whole = readFileSync(marker, 'utf8');
  for (const damaged of ['', whole.slice(0, 9), whole.replace('V', 'W'), Buffer.alloc(512)]) {
    writeFileSync(marker, damaged);
    await existingStore(folder);
    expect(readFileSync(marker, 'utf8')).toBe(whole);
  }

  rmSync(marker);
  await putJson(store, 'plans/holiday/plan.json', {});
  await expect(existingStore(folder)).rejects.toThrow('There is no store');
  await putJson(store, `plans/${keyOf([])}/plan.json`, {});
  await openStore(folder);
  expect(readFileSync(marker, 'utf8')).toBe(whole);

  await putJson(store, STORE_MARKER, { formatVersion: 2 });
  for (const open of [createStore, existingStore, openStore])
    await expect(open(folder)).rejects.toThrow('format version 2');
});

test("a record's paths inside the store move with it, and no others", async () => {
  const folder = scratch();
  const record = { store: '/old', sources: ['/old/granules', '/older', '/data/old'], count: 1 };
  expect(relocate(await createStore(folder), record, '/old')).toEqual({
    store: folder,
    sources: [`${folder}/granules`, '/older', '/data/old'],
    count: 1,
  });
});

test('a key depends on values and not on the order of fields', () => {
  expect(keyOf({ a: 1, b: { c: 2, d: 3 } })).toBe(keyOf({ b: { d: 3, c: 2 }, a: 1, e: undefined }));
  expect(keyOf({ a: [1, 2] })).not.toBe(keyOf({ a: [2, 1] }));
});
