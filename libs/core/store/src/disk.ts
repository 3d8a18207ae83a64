import { readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { join, relative, resolve, sep } from 'node:path';
import { exclusively, moveFile, unlessAbsent, writeWhole } from './files';
import { tagOf } from './keys';
import { partsOf, type Store } from './store';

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
    remove: async (key) => rm(locate(key), { recursive: true, force: true, maxRetries: 3 }),
  };
  return store;
}
