import { appendFileSync, linkSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolders } from '@nearblue/testing';
import { sealDatabase, unsealDatabase } from './database';

const scratch = scratchFolders();
const FILES = ['temporal.db', 'temporal.db-wal'];
const rewrite = (change) => (path) => writeFileSync(path, change(readFileSync(path)));
const DAMAGE = {
  bit: rewrite((bytes) => bytes.map((byte, i) => (i === 40 ? byte ^ 1 : byte))),
  sector: rewrite((bytes) => bytes.fill(0, 0, Math.min(512, bytes.length))),
  cut: rewrite((bytes) => bytes.subarray(0, bytes.length / 2)),
  empty: rewrite(() => ''),
  deleted: rmSync,
};

async function sealed() {
  const folder = scratch();
  for (const name of FILES) writeFileSync(join(folder, name), name.repeat(400));
  await sealDatabase(folder);
  return folder;
}

describe.each(Object.keys(DAMAGE))('damage (%s)', (kind) => {
  test.each(FILES)('to %s is named, with its cure, every time', async (name) => {
    const folder = await sealed();
    DAMAGE[kind](join(folder, name));
    for (const words of [`${join(folder, name)} is`, 'loses the schedules and the open runs'])
      await expect(unsealDatabase(folder)).rejects.toThrow(words);
  });

  test('to the checksums themselves stops nothing', async () => {
    const folder = await sealed();
    DAMAGE[kind](join(folder, 'checksums.json'));
    await expect(unsealDatabase(folder)).resolves.toBeUndefined();
  });
});

test('a server that was never stopped in good order leaves no false alarm', async () => {
  const folder = await sealed();
  await unsealDatabase(folder);
  appendFileSync(join(folder, FILES[1]), 'a commit');
  await expect(unsealDatabase(folder)).resolves.toBeUndefined();
});

test('a copy made of hard links gets a database of its own', async () => {
  const [original, copy] = [await sealed(), scratch()];
  for (const name of [...FILES, 'checksums.json']) linkSync(join(original, name), join(copy, name));
  await unsealDatabase(copy);
  for (const name of FILES) appendFileSync(join(copy, name), 'a commit');
  await expect(unsealDatabase(original)).resolves.toBeUndefined();
  expect(readFileSync(join(original, FILES[0]), 'utf8')).toBe(FILES[0].repeat(400));
});
