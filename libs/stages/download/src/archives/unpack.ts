// Packed granules are written out only while some work reads them, into a folder of that work's own
// below the store's `incoming`. A member's own path is never used.
import { createWriteStream } from 'node:fs';
import { mkdir, readdir, rename, rm, stat, utimes } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { BadFileError, StalePlanError } from '@nearblue/core/errors';
import type { LocalFile } from '@nearblue/jobs';
import { packagingOf, readHead } from '@nearblue/satellite/netcdf';
import { HOUR_MS } from '@nearblue/core/periods';
import { exclusively, INCOMING, keyOf, type Store } from '@nearblue/store';
import { safeName } from '../remote/listing';
import type { Bytes } from './bytes';
import { membersOf, plainName } from './members';

export type PackedFile = Required<Pick<LocalFile, 'path' | 'stamp' | 'packed'>>;

export const ONLY_IN_FOLDERS =
  'Tar and zip archives are read only from a folder: copy it to one, or unpack it in the mirror.';

const PREFIX = 'unpacked-';
/** What a killed run or another machine's batch left goes once it has lain unused for so long. */
const IDLE_MS = HOUR_MS / 2;

const folderOf = (store: Store, owner: string) => join(store.localFolder, INCOMING, PREFIX + owner);

export const removeUnpacked = (store: Store, owner: string) =>
  rm(folderOf(store, owner), { recursive: true, force: true });

/** A file keeps its name as far as that is safe, since a name may be all that gives its sensor and day. */
export const unpackedPath = (store: Store, owner: string, id: string, name: string) =>
  join(folderOf(store, owner), id, safeName(name));

export async function writeBytes(path: string, bytes: Bytes): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  await pipeline(bytes, createWriteStream(`${path}~`));
  await rename(`${path}~`, path);
}

async function removeIdle(store: Store): Promise<void> {
  const names = await readdir(join(store.localFolder, INCOMING));
  for (const name of names.filter((one) => one.startsWith(PREFIX))) {
    const owner = name.slice(PREFIX.length);
    const stats = await stat(folderOf(store, owner)).catch(() => undefined);
    if (stats && Date.now() - stats.mtimeMs > IDLE_MS) await removeUnpacked(store, owner);
  }
}

export const pathOfMember = (store: Store, owner: string, { path, packed, stamp }: PackedFile) =>
  unpackedPath(store, owner, keyOf({ packed, stamp }), plainName(path, {}));

/** Writes out those of the files in an archive that the owner does not have yet, in one pass over it. */
export function unpack(
  store: Store,
  owner: string,
  archive: string,
  files: readonly PackedFile[],
): Promise<void> {
  return exclusively(store.localFolder, PREFIX + owner, async () => {
    await mkdir(folderOf(store, owner), { recursive: true });
    await utimes(folderOf(store, owner), new Date(), new Date());
    await removeIdle(store);
    const absent = new Map<number, string>();
    for (const file of files.filter(({ packed }) => packed.archive === archive)) {
      const path = pathOfMember(store, owner, file);
      if (!(await stat(path).catch(() => undefined))) absent.set(file.packed.member, path);
    }
    if (absent.size === 0) return;
    for await (const member of membersOf(archive)) {
      const path = absent.get(member.index);
      if (!path) continue;
      await writeBytes(path, (await member.open()).bytes);
      absent.delete(member.index);
      if (absent.size === 0) return;
    }
    throw new StalePlanError(`${archive} changed during the run`);
  });
}

/** A download is one granule, so only its compression is undone. */
export async function decompressInPlace(path: string): Promise<void> {
  if (!packagingOf(readHead(path).head)) return;
  for await (const member of membersOf(path)) {
    if (member.name !== undefined) throw new BadFileError(`an archive. ${ONLY_IN_FOLDERS}`);
    await writeBytes(path, (await member.open()).bytes);
  }
}
