// What every kind of store must do alike.
import { createHash, randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BUCKET, describeWith, scratchFolders, startS3 } from '@nearblue/testing';
import {
  createStore,
  getRecord,
  INCOMING,
  memoryStore,
  movePointer,
  readPointer,
  updateRecord,
} from './index';
import { loadS3, parseS3 } from './s3-client';

const scratch = scratchFolders();
const text = (bytes) => bytes && Buffer.from(bytes).toString();
const md5 = (bytes) => createHash('md5').update(bytes).digest('hex');
const upTo = (count) => Array.from({ length: count }, (_, i) => i);

function localFile(store, bytes) {
  mkdirSync(join(store.localFolder, INCOMING), { recursive: true });
  const path = join(store.localFolder, INCOMING, randomUUID());
  writeFileSync(path, bytes);
  return path;
}

function contract(open) {
  let store;
  beforeEach(async () => (store = await open()));

  test('objects are put, listed, read and removed', async () => {
    for (const key of ['a/2', 'a/1/x', 'a/é +&%.nc', 'ab/3'])
      await store.put(key, Buffer.from(key));
    await store.put('a/empty', Buffer.alloc(0));
    expect(await store.list('a')).toEqual(['a/1/x', 'a/2', 'a/empty', 'a/é +&%.nc']);
    expect([text(await store.get('a/é +&%.nc')), text(await store.get('a/empty'))]).toEqual([
      'a/é +&%.nc',
      '',
    ]);
    expect(await store.has('a')).toBe(false);
    await store.remove('a/2');
    expect([await store.has('a/2'), await store.has('a/1/x')]).toEqual([false, true]);
    for (const key of ['a', 'never/there']) await store.remove(key);
    expect([await store.get('a/1/x'), await store.list('a'), await store.has('ab/3')]).toEqual([
      undefined,
      [],
      true,
    ]);
  });

  test('folders, sizes and the start of an object are given', async () => {
    for (const key of ['a/1/x', 'a/1/y/z', 'a/é +/x', 'a/file', 'ab/3/x'])
      await store.put(key, Buffer.from(key));
    expect([await store.folders('a'), await store.folders('none')]).toEqual([['1', 'é +'], []]);
    const sized = await store.survey('a/1');
    expect(sized).toMatchObject([
      { key: 'a/1/x', size: 5 },
      { key: 'a/1/y/z', size: 7 },
    ]);
    expect(Math.abs(sized[0].modifiedMs - Date.now())).toBeLessThan(600_000);
    const starts = [await store.getStart('a/file', 3), await store.getStart('a/file', 99)];
    expect([...starts.map(text), await store.getStart('a/none', 3)]).toEqual([
      'a/f',
      'a/file',
      undefined,
    ]);
  });

  test('a removed folder is no longer listed, nor any that was in it', async () => {
    for (const key of ['a/1/x/y', 'a/2/x', 'a/3/x/y', 'a/3/z'])
      await store.put(key, Buffer.alloc(1));
    for (const key of ['a/1', 'a/3/x']) await store.remove(key);
    expect([await store.folders('a'), await store.folders('a/3')]).toEqual([['2', '3'], []]);
    expect([await store.folders('a/1'), await store.list('a')]).toEqual([[], ['a/2/x', 'a/3/z']]);
  });

  test('of several who create an object at once, one succeeds', async () => {
    for (const key of ['new/1', 'new/2/lease']) {
      const won = await Promise.all(upTo(3).map((i) => store.putIf(key, Buffer.from([i]))));
      expect(won.filter(Boolean)).toHaveLength(1);
      expect([...(await store.get(key))]).toEqual([won.indexOf(true)]);
    }
  });

  test('a folder of more than a page of objects is listed and removed whole', async () => {
    const keys = upTo(1010).map((i) => `many/${i}`);
    for (let i = 0; i < keys.length; i += 10)
      await Promise.all(keys.slice(i, i + 10).map((key) => store.put(key, Buffer.alloc(1))));
    expect(await store.list('many')).toEqual(keys.sort());
    await store.remove('many');
    expect(await store.list('many')).toEqual([]);
  });

  test('a reader never sees part of an object', async () => {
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
    const incoming = join(store.localFolder, INCOMING);
    expect(existsSync(incoming) ? readdirSync(incoming) : []).toEqual([]);
  });

  test('a large file goes in and comes out whole, and leaves no copy behind', async () => {
    const bytes = Buffer.alloc(2 ** 25 + 5, 'seven b');
    const path = localFile(store, bytes);
    await store.putFile('big/file', path);
    const copy = await store.getFile('big/file');
    expect([existsSync(path), md5(readFileSync(copy))]).toEqual([false, md5(bytes)]);
    await store.putAway('big/file');
    expect(existsSync(copy)).toBe(copy === store.locate('big/file'));
    expect(await store.getFile('big/file')).toBe(copy);
    await store.remove('big');
    expect([existsSync(copy), await store.getFile('big/file')]).toEqual([false, undefined]);
  });

  test('a conditional write succeeds only on the version that was read', async () => {
    const write = (value, tag) => store.putIf('c', Buffer.from(value), tag);
    expect([await write('one', undefined), await write('again', undefined)]).toEqual([true, false]);
    const { tag } = await store.getTagged('c');
    const won = await Promise.all(upTo(6).map((i) => write(`racer ${i}`, tag)));
    expect(won.filter(Boolean)).toHaveLength(1);
    expect(text(await store.get('c'))).toBe(`racer ${won.indexOf(true)}`);
    await store.remove('c');
    expect(await write('late', tag)).toBe(false);
  });

  test('updates made at once are none of them lost', async () => {
    await Promise.all(
      upTo(8).map(() => updateRecord(store, 'n.json', (now) => ({ n: (now?.n ?? 0) + 1 }))),
    );
    expect(await getRecord(store, 'n.json')).toEqual({ n: 8 });
  });

  const moveAt = (key, ms) => {
    const time = new Date(Date.UTC(2020, 0) + ms).toISOString();
    return movePointer(store, 'p', key, { askedAt: time, plannedAt: time });
  };

  test('a pointer remembers the version before, even in a race', async () => {
    for (const key of ['one', 'two', 'two']) await moveAt(key, 0);
    expect(await readPointer(store, 'p')).toMatchObject({ key: 'two', previous: 'one' });
    // Of the same instant, so that neither supersedes the other.
    expect(await Promise.all([moveAt('three', 1), moveAt('four', 1)])).toEqual([true, true]);
    const { key, previous } = await readPointer(store, 'p');
    expect([key, previous].sort()).toEqual(['four', 'three']);
  });

  test('the later request wins a race, and the earlier knows whether it was published', async () => {
    await moveAt('first', 0);
    const [earlier, later] = await Promise.all([moveAt('earlier', 1), moveAt('later', 2)]);
    expect([later, await moveAt('slow', 1)]).toEqual([true, false]);
    expect(await readPointer(store, 'p')).toMatchObject({
      key: 'later',
      previous: earlier ? 'earlier' : 'first',
    });
  });

  test("a rerun replaces another rerun of the same version, and no run's", async () => {
    const rerun = (key, of) =>
      movePointer(store, 'again', key, { replaces: [of], keepsSettings: true });
    await movePointer(store, 'again', 'stale');
    expect([await rerun('one', 'stale'), await rerun('two', 'stale')]).toEqual([true, true]);
    await movePointer(store, 'again', 'asked');
    expect(await rerun('three', 'two')).toBe(false);
  });

  test('a rollback replaces only the version that it expects', async () => {
    for (const key of ['one', 'two']) await movePointer(store, 'back', key);
    const back = (key, from) =>
      movePointer(store, 'back', key, { replaces: [from], rolledBack: true });
    expect([await back('old', 'one'), await back('one', 'two')]).toEqual([false, true]);
    expect(await readPointer(store, 'back')).toMatchObject({
      key: 'one',
      previous: 'two',
      rolledBack: true,
    });
  });

  test.each(['../x', '/x', 'a/../../x', 'a\\..\\x', 'a\0', ''])(
    'the key %j cannot leave the store',
    async (key) => {
      const bytes = Buffer.alloc(1);
      const uses = {
        put: [bytes],
        putIf: [bytes],
        putFile: [localFile(store, bytes)],
        get: [],
        getFile: [],
        list: [],
        remove: [],
      };
      for (const [method, more] of Object.entries(uses))
        await expect(store[method](key, ...more)).rejects.toThrow('not a key');
    },
  );
}

describe('in memory', () => contract(() => memoryStore(scratch())));
describe('on disk', () => contract(() => createStore(scratch())));
describeWith('python')('on moto', () => onS3('moto'));
describeWith('seaweedfs')('on SeaweedFS', () => onS3('SeaweedFS'));

function onS3(kind) {
  let s3;
  const open = () => createStore(`s3://${BUCKET}/stores/${randomUUID()}`);
  beforeAll(async () => {
    s3 = await startS3(kind);
    Object.assign(process.env, s3.env, { NEARBLUE_CACHE: scratch() });
  });
  afterAll(() => s3.stop());
  contract(open);

  test('a large file is uploaded in parts', async () => {
    const store = await open();
    await store.putFile('big', localFile(store, Buffer.alloc(2 ** 24 + 1)));
    expect((await store.getTagged('big')).tag).toMatch(/-2"$/);
  });

  test('deleting a folder spares an object that was put there meanwhile', async () => {
    const store = await open();
    await store.put('a/b/late', Buffer.alloc(1));
    const { bucket, key } = parseS3(store.locate('a'));
    const { deleteObjects, ownClient } = await loadS3();
    await deleteObjects(await ownClient(), bucket, [key, `${key}/b/`, `${key}/`]);
    expect(await store.list('a')).toEqual(['a/b/late']);
  });

  test('a bucket that is not there is named', () =>
    expect(createStore('s3://no-such-bucket/x')).rejects.toThrow(
      /no-such-bucket.*no such bucket\. Create it/,
    ));
}
