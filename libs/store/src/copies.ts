// Local copies of objects, for the libraries that can read only files.
import { readdir, rm, stat, utimes } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { exclusively, unlessAbsent, writeWhole } from './files';
import { partsOf } from './store';

/** Another machine may remove an object, so a copy also goes once it has lain unread for so long. */
const IDLE_MS = 10 * 60_000;

export function localCopies(root: string) {
  const folder = join(root, 'copies');
  const folderOf = (key: string) => join(folder, partsOf(key).map(encodeURIComponent).join('+'));
  const dropWhere = async (isDone: (path: string) => boolean | Promise<boolean>) => {
    for (const name of (await unlessAbsent(readdir(folder))) ?? []) {
      if (await isDone(join(folder, name)))
        await rm(join(folder, name), { recursive: true, force: true });
    }
  };
  const isIdle = async (path: string) =>
    Date.now() - ((await unlessAbsent(stat(path)))?.mtimeMs ?? Infinity) > IDLE_MS;
  return {
    /** The path of a copy under the object's own name, which `write` makes unless it is there. */
    get: (key: string, write: (path: string) => Promise<void>) =>
      exclusively(root, `copy of ${key}`, async () => {
        const [path, now] = [join(folderOf(key), basename(key)), new Date()];
        await unlessAbsent(utimes(folderOf(key), now, now));
        if (await unlessAbsent(stat(path))) return path;
        await dropWhere(isIdle);
        await writeWhole(root, path, write);
        return path;
      }),
    /** Drops the copy of an object, or of all below a folder. */
    drop: (key: string) => dropWhere((path) => `${path}+`.startsWith(`${folderOf(key)}+`)),
  };
}
