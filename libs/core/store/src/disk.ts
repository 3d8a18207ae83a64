import { readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { join, relative, resolve, sep } from 'node:path';
import { exclusively, moveFile, readStart, unlessAbsent, writeWhole } from './files';
import { tagOf } from './keys';
import { partsOf, type Sized, type Store } from './store';

export function diskStore(folder: string): Store {
  const root = resolve(folder);
  const locate = (key: string) => join(root, ...partsOf(key));
  const store: Store = {
    localFolder: root,
    locate,
    get: async (key) => unlessAbsent(readFile(locate(key))),
    async getTagged(key) {
      const bytes = await store.get(key);
      return bytes && { bytes, tag: tagOf(bytes) };
    },
    getStart: async (key, length) => unlessAbsent(readStart(locate(key), length)),
    has: async (key) => (await unlessAbsent(stat(locate(key))))?.isFile() ?? false,
    put: async (key, bytes) => writeWhole(root, locate(key), (path) => writeFile(path, bytes)),
    putIf: (key, bytes, tag) =>
      exclusively(root, key, async () => {
        if ((await store.getTagged(key))?.tag !== tag) return false;
        await store.put(key, bytes);
        return true;
      }),
    putFile: async (key, path) => moveFile(path, locate(key)),
    getFile: async (key) => ((await store.has(key)) ? locate(key) : undefined),
    putAway: () => Promise.resolve(),
    async list(key) {
      const keys: string[] = [];
      // Not `recursive`: that fails as a whole when another process removes one folder meanwhile.
      const visit = async (path: string) => {
        for (const entry of (await unlessAbsent(readdir(path, { withFileTypes: true }))) ?? []) {
          const child = join(path, entry.name);
          if (entry.isDirectory()) await visit(child);
          else if (entry.isFile()) keys.push(relative(root, child).replaceAll(sep, '/'));
        }
      };
      await visit(locate(key));
      return keys.sort();
    },
    async survey(folder) {
      const sized: Sized[] = [];
      for (const key of await store.list(folder)) {
        const stats = await unlessAbsent(stat(locate(key)));
        if (stats) sized.push({ key, size: stats.size, modifiedMs: stats.mtimeMs });
      }
      return sized;
    },
    async folders(key) {
      const entries = (await unlessAbsent(readdir(locate(key), { withFileTypes: true }))) ?? [];
      return entries.flatMap((entry) => (entry.isDirectory() ? entry.name : [])).sort();
    },
    remove: async (key) => rm(locate(key), { recursive: true, force: true, maxRetries: 3 }),
  };
  return store;
}
