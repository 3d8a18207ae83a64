// After a power cut, only what was flushed is sure to be there. So the order of flushes and renames is checked.
import './without-pictures';
import * as fs from 'node:fs';
import * as promises from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { jest } from '@jest/globals';

const [events, paths] = [[], new Map()];
jest.unstable_mockModule('node:fs', () => ({
  ...fs,
  open: (path, flags, done) =>
    fs.open(path, flags, (error, fd) => (paths.set(fd, path), done(error, fd))),
  fsync(fd, done) {
    const [path, after] = [paths.get(fd), events.length];
    fs.fsync(fd, (error) => (events.push({ flushed: path, after }), done(error)));
  },
}));
jest.unstable_mockModule('node:fs/promises', () => ({
  ...promises,
  async rename(from, to) {
    const before = events.length;
    await promises.rename(from, to);
    events.push({ from, to, before });
  },
}));
const models = await import('@nearblue/models');
const { createStore } = await import('@nearblue/store');
const { scratchFolders } = await import('@nearblue/testing');
const { buildJob, jobOf } = await import('./in-process');
const { swathsOn } = await import('./operator');

const scratch = scratchFolders();
const renameOf = (path) => events.findIndex(({ to }) => to === path);

/** Whether a file's bytes, and its name in each folder up to the store's, had been flushed by some moment. */
function isDurable(store, path, moment) {
  const at = renameOf(path);
  const isFlushed = (own, since) =>
    events.slice(0, moment).some(({ flushed, after }) => flushed === own && after > since);
  let named = at >= 0;
  for (let folder = path; folder !== store.localFolder;)
    named &&= isFlushed((folder = dirname(folder)), at);
  return named && (isFlushed(path, at) || isFlushed(events[at].from, -1));
}

/** Each of some files is durable before the next step's rename begins, and that is itself durable in the end. */
function expectInOrder(store, files, next) {
  const { before, from } = events[renameOf(next)];
  expect(files.filter((path) => !isDurable(store, path, before))).toEqual([]);
  expect(events.slice(0, before).map(({ flushed }) => flushed)).toContain(from);
  expect(isDurable(store, next, events.length)).toBe(true);
}

const filesIn = async (store, folder, last) =>
  (await store.list(folder)).filter((key) => !last.test(key)).map(store.locate);

test("a version's files are flushed before its checksums, those before its manifest, and that before the pointer", async () => {
  const [store, source] = [await createStore(scratch()), scratch()];
  await swathsOn(source, ['2019-03-02']);
  const job = jobOf(store, { source, resolution: '1deg', bbox: [0, 0, 2, 2] });
  const [{ folder, key }] = (await buildJob(store, job, { publish: true })).outputs;
  const [checksums, manifest] = ['checksums', 'manifest'].map((name) =>
    store.locate(`${folder}/${key}/${name}.json`),
  );
  const files = await filesIn(store, `${folder}/${key}`, /(checksums|manifest)\./);
  expect(files.length).toBeGreaterThan(30);
  expectInOrder(store, files, checksums);
  expectInOrder(store, [checksums], manifest);
  expectInOrder(store, [manifest], store.locate(`${folder}/current.json`));
});

test("a model's networks are flushed before its card, and that before its promotion", async () => {
  const [store, slot] = [
    await createStore(scratch()),
    { name: 'uv-reflectance', sensor: 'viirs-snpp' },
  ];
  const model = await models.filesAt(await models.entryOf(undefined, slot, '30a3ac4e6829e3ca'));
  await models.promote(store, model, { from: await models.shippedId(slot) });
  const folder = `${models.slotFolder(slot)}/${model.card.id}`;
  const card = join(store.locate(folder), 'card.json');
  expectInOrder(store, await filesIn(store, folder, /card/), card);
  expectInOrder(store, [card], store.locate(models.promotionsKey(slot)));
});
