import { randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { codeOf } from '@nearblue/errors';
import type { Store } from './store';

/** Objects are written here and then renamed, so that a crash leaves nothing among the products. */
const INCOMING = 'incoming';

async function unlessAbsent<T>(reading: Promise<T>): Promise<T | undefined> {
  try {
    return await reading;
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

export function diskStore(folder: string): Store {
  const root = resolve(folder);
  const locate = (key: string) => {
    const parts = key.split('/');
    if (parts.some((part) => ['', '.', '..'].includes(part) || part.includes('\\'))) {
      throw new Error(`"${key}" is not a key inside the store`);
    }
    return join(root, ...parts);
  };
  return {
    locate,
    get: async (key) => unlessAbsent(readFile(locate(key))),
    has: async (key) => (await unlessAbsent(stat(locate(key))))?.isFile() ?? false,
    async put(key, bytes) {
      const path = locate(key);
      const temporary = join(root, INCOMING, randomUUID());
      await mkdir(dirname(temporary), { recursive: true });
      await mkdir(dirname(path), { recursive: true });
      try {
        await writeFile(temporary, bytes);
        await rename(temporary, path);
      } catch (error) {
        await rm(temporary, { force: true });
        throw error;
      }
    },
    async list(key) {
      const entries = await unlessAbsent(
        readdir(locate(key), { recursive: true, withFileTypes: true }),
      );
      return (entries ?? [])
        .filter((entry) => entry.isFile())
        .map((entry) => relative(root, join(entry.parentPath, entry.name)).replaceAll(sep, '/'))
        .sort();
    },
    remove: async (key) => rm(locate(key), { recursive: true, force: true, maxRetries: 3 }),
  };
}
