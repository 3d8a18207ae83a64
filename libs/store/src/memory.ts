import { readFile, rm, writeFile } from 'node:fs/promises';
import { localCopies } from './copies';
import { tagOf } from './keys';
import { partsOf, type Store, type Tagged } from './store';

/** A store that lasts as long as this thread. Only `getFile` writes to its local folder. */
export function memoryStore(localFolder: string): Store {
  const objects = new Map<string, Tagged & { modifiedMs: number }>();
  const copies = localCopies(localFolder);
  const at = <T>(key: string, act: () => T) => Promise.resolve(key).then(partsOf).then(act);
  const set = (key: string, bytes: Uint8Array) =>
    void objects.set(key, { bytes: Buffer.from(bytes), tag: tagOf(bytes), modifiedMs: Date.now() });
  const store: Store = {
    localFolder,
    locate: (key) => `memory:/${partsOf(key).join('/')}`,
    get: (key) => at(key, () => objects.get(key)?.bytes),
    getTagged: (key) => at(key, () => objects.get(key)),
    getStart: async (key, length) => (await store.get(key))?.subarray(0, length),
    has: (key) => at(key, () => objects.has(key)),
    put: (key, bytes) => at(key, () => set(key, bytes)),
    putIf: (key, bytes, tag) =>
      at(key, () => {
        if (objects.get(key)?.tag !== tag) return false;
        set(key, bytes);
        return true;
      }),
    async putFile(key, path) {
      await store.put(key, await readFile(path));
      await rm(path);
    },
    async getFile(key) {
      const bytes = await store.get(key);
      return bytes && copies.get(key, (path) => writeFile(path, bytes));
    },
    putAway: copies.drop,
    list: (folder) =>
      at(folder, () => [...objects.keys()].filter((key) => key.startsWith(`${folder}/`)).sort()),
    survey: async (folder) =>
      (await store.list(folder)).map((key) => {
        const { bytes, modifiedMs = 0 } = objects.get(key) ?? {};
        return { key, size: bytes?.length ?? 0, modifiedMs };
      }),
    async folders(folder) {
      const below = (await store.list(folder)).map((key) => partsOf(key.slice(folder.length + 1)));
      return [...new Set(below.flatMap((parts) => (parts.length > 1 ? parts[0] : [])))].sort();
    },
    async remove(key) {
      for (const member of [key, ...(await store.list(key))]) objects.delete(member);
      await copies.drop(key);
    },
  };
  return store;
}
