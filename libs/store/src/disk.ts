import { readdir, readFile, realpath, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { isMainThread } from 'node:worker_threads';
import pMap from 'p-map';
import {
  exclusively,
  flushPath,
  moveFile,
  readStart,
  unlessAbsent,
  writeWhole,
  writeWholeNow,
} from './files';
import { tagOf } from './keys';
import { partsOf, type Sized, type Store } from './store';

const CALLS_AT_ONCE = 16;

const entriesIn = async (path: string) =>
  (await unlessAbsent(readdir(path, { withFileTypes: true }))) ?? [];

const targetOf = (link: string) => realpath(link).catch(() => undefined);

/** A link to a folder beside it is only a second name for one that is listed anyway. */
async function leadsToOtherFolder(link: string): Promise<boolean> {
  const target = await targetOf(link);
  if (target === undefined || dirname(target) === (await targetOf(dirname(link)))) return false;
  return (await unlessAbsent(stat(target)))?.isDirectory() ?? false;
}

export function diskStore(folder: string): Store {
  const root = resolve(folder);
  const locate = (key: string) => join(root, ...partsOf(key));
  const flushAll = (paths: Iterable<string>) =>
    pMap(paths, flushPath, { concurrency: CALLS_AT_ONCE });
  /** A new file is found only through the names in every folder above it. */
  const foldersAbove = (key: string) =>
    partsOf(key).map((_, depth, parts) => join(root, ...parts.slice(0, depth)));
  async function putDurably(key: string, bytes: Uint8Array) {
    await writeWhole(root, locate(key), (path) =>
      writeFile(path, bytes).then(() => flushPath(path)),
    );
    await flushAll(foldersAbove(key));
  }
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
    async put(key, bytes) {
      if (isMainThread) await writeWhole(root, locate(key), (path) => writeFile(path, bytes));
      else writeWholeNow(root, locate(key), bytes);
    },
    putIf: (key, bytes, tag, { durable } = {}) =>
      exclusively(root, key, async () => {
        if ((await store.getTagged(key))?.tag !== tag) return false;
        await (durable ? putDurably(key, bytes) : store.put(key, bytes));
        return true;
      }),
    async flush(keys) {
      await flushAll([...keys.map(locate), ...new Set(keys.flatMap(foldersAbove))]);
    },
    putFile: async (key, path) => moveFile(path, locate(key)),
    getFile: async (key) => ((await store.has(key)) ? locate(key) : undefined),
    putAway: () => Promise.resolve(),
    async list(key) {
      const keys: string[] = [];
      // Not `recursive`: that fails as a whole when another process removes one folder meanwhile.
      const visit = async (path: string) => {
        for (const entry of await entriesIn(path)) {
          const child = join(path, entry.name);
          if (entry.isDirectory()) await visit(child);
          else if (entry.isFile()) keys.push(relative(root, child).replaceAll(sep, '/'));
        }
      };
      await visit(locate(key));
      return keys.sort();
    },
    async survey(folder) {
      const sizeOf = async (key: string): Promise<Sized[]> => {
        const stats = await unlessAbsent(stat(locate(key)));
        return stats ? [{ key, size: stats.size, modifiedMs: stats.mtimeMs }] : [];
      };
      return (await pMap(await store.list(folder), sizeOf, { concurrency: CALLS_AT_ONCE })).flat();
    },
    async folders(key) {
      const names: string[] = [];
      for (const entry of await entriesIn(locate(key)))
        if (
          entry.isDirectory() ||
          (entry.isSymbolicLink() && (await leadsToOtherFolder(join(locate(key), entry.name))))
        )
          names.push(entry.name);
      return names.sort();
    },
    async links(folder) {
      const links = (await entriesIn(locate(folder))).filter((entry) => entry.isSymbolicLink());
      return Promise.all(
        links.map(async ({ name }) => ({
          key: `${folder}/${name}`,
          broken: (await targetOf(join(locate(folder), name))) === undefined,
        })),
      );
    },
    remove: async (key) => rm(locate(key), { recursive: true, force: true, maxRetries: 3 }),
  };
  return store;
}
