import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolders } from '@nearblue/testing';
import { createStore, getRecord, keyOf, openStore, putJson } from './index';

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

test('a key depends on values and not on the order of fields', () => {
  expect(keyOf({ a: 1, b: { c: 2, d: 3 } })).toBe(keyOf({ b: { d: 3, c: 2 }, a: 1, e: undefined }));
  expect(keyOf({ a: [1, 2] })).not.toBe(keyOf({ a: [2, 1] }));
});
