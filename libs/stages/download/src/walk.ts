import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { codeOf, InputError } from '@nearblue/core/errors';
import { STORE_FOLDERS, STORE_MARKER } from '@nearblue/store';

export const MAX_SOURCE_FILES = 200_000;

export const tooManyFiles = (source: string, flag = '--source') =>
  new InputError(
    `${source} holds more than ${MAX_SOURCE_FILES} files. Give ${flag} a smaller folder.`,
  );

export interface Listed {
  path: string;
  size: number;
  stamp: string;
}

/** A file's size and times. One that cannot be reached is still listed, to be reported by name. */
export async function listFile(path: string): Promise<Listed> {
  const stats = await stat(path).catch(() => undefined);
  return {
    path,
    size: stats?.size ?? 0,
    stamp: stats ? `${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}` : 'absent',
  };
}

/** Every file under a folder, following links, less hidden files and a store's own. */
export async function walkSource(source: string, flag = '--source'): Promise<Listed[]> {
  const paths: string[] = [];
  const visited = new Set<string>();
  const visit = async (folder: string) => {
    const real = await realpath(folder);
    if (visited.has(real)) return;
    visited.add(real);
    const entries = await readdir(folder, { withFileTypes: true });
    const inStore = entries.some(({ name }) => name === STORE_MARKER);
    const ignored = ['lost+found', ...(inStore ? [STORE_MARKER, ...STORE_FOLDERS] : [])];
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (entry.name.startsWith('.') || ignored.includes(entry.name)) continue;
      const path = join(folder, entry.name);
      const kind = entry.isSymbolicLink() ? await stat(path).catch(() => undefined) : entry;
      if (kind?.isDirectory()) await visit(path);
      else if (!kind || kind.isFile()) paths.push(path);
      if (paths.length > MAX_SOURCE_FILES) throw tooManyFiles(source, flag);
    }
  };
  try {
    if ((await stat(source)).isFile()) paths.push(source);
    else await visit(source);
  } catch (error) {
    const { path = source } = error as NodeJS.ErrnoException;
    if (codeOf(error) === 'EACCES')
      throw new InputError(
        `${path}: permission denied. Make it readable, or move it out of ${flag}.`,
      );
    if (codeOf(error) !== 'ENOENT' && codeOf(error) !== 'ENOTDIR') throw error;
    throw new InputError(`${path}: no such folder. Check ${flag}.`);
  }
  return Promise.all(paths.map(listFile));
}
