import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolders } from '@nearblue/testing';
import {
  createStore,
  getRecord,
  keyOf,
  movePointer,
  openStore,
  putJson,
  readPointer,
} from './index';

const scratch = scratchFolders();

test('objects are put, listed, read and removed', async () => {
  const store = await createStore(scratch());
  for (const key of ['a/2', 'a/1/x', 'ab/3']) await store.put(key, Buffer.from(key));
  expect(await store.list('a')).toEqual(['a/1/x', 'a/2']);
  expect(String(await store.get('a/2'))).toBe('a/2');
  await store.remove('a');
  expect([await store.get('a/2'), await store.has('a/2'), await store.has('ab/3')]).toEqual([
    undefined,
    false,
    true,
  ]);
  expect(await store.list('a')).toEqual([]);
});

test('a reader never sees part of an object', async () => {
  const folder = scratch();
  const store = await createStore(folder);
  const versions = [1, 2].map((value) => Buffer.alloc(2e6, value));
  await store.put('x', versions[0]);
  for (let i = 0; i < 20; i++) {
    const [, , seen] = await Promise.all([
      store.put('x', versions[0]),
      store.put('x', versions[1]),
      store.get('x'),
    ]);
    expect(versions.some((version) => version.equals(seen))).toBe(true);
  }
  expect(readdirSync(join(folder, 'incoming'))).toEqual([]);
});

test.each(['../x', '/x', 'a/../../x', 'a\\..\\x', ''])(
  'the key "%s" cannot leave the store',
  async (key) => {
    await expect((await createStore(scratch())).put(key, Buffer.alloc(1))).rejects.toThrow(
      'not a key',
    );
  },
);

test('a pointer remembers the version before', async () => {
  const store = await createStore(scratch());
  for (const key of ['one', 'two', 'two']) await movePointer(store, 'p', key);
  expect(await readPointer(store, 'p')).toMatchObject({ key: 'two', previous: 'one' });
});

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
