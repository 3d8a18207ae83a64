// A plan's files as the pixel stages meet them, whether in a folder, in an archive or downloaded.
import { randomUUID } from 'node:crypto';
import { StalePlanError } from '@nearblue/core/errors';
import { isRemote, type Batch, type ReadableFile, type SourceFile } from '@nearblue/jobs';
import type { Store } from '@nearblue/store';
import { digestOf } from '@nearblue/transfer';
import { pathOfMember, removeUnpacked, unpack, type PackedFile } from './archives/unpack';
import { once } from './lanes';
import { rejectFile } from './rejections';
import { dataKey } from './remote/holds';
import { recordInspected } from './remote/knowledge';
import { listFile } from './walk';

/** Where to read a file. Nothing, if its download failed or was removed. */
export type PathOf = (file: ReadableFile) => Promise<string | undefined>;

/** Where a file lies, or the archive that holds it. */
export async function pathOf(store: Store, file: ReadableFile): Promise<string | undefined> {
  if (isRemote(file)) return store.getFile(dataKey(file));
  const path = file.packed?.archive ?? file.path;
  // Sums are keyed by a file's checksum, so they must not be made from other bytes.
  if ((await listFile(path)).stamp === file.stamp) return path;
  throw new StalePlanError(`${path} changed or vanished during the run`);
}

const isPacked = (file: ReadableFile): file is PackedFile => 'packed' in file && !!file.packed;

/** Unpacks those of some files that need it, when the first is asked for. They stay until `removeUnpacked`. */
export function pathsFor(store: Store, owner: string, files: readonly ReadableFile[]): PathOf {
  const unpackOnce = once((archive: string) =>
    unpack(store, owner, archive, files.filter(isPacked)),
  );
  return async (file) => {
    const path = await pathOf(store, file);
    if (!isPacked(file)) return path;
    await unpackOnce(file.packed.archive);
    return pathOfMember(store, owner, file);
  };
}

/** The same for one piece of work, after which nothing stays unpacked. */
export async function withPaths<T>(
  store: Store,
  files: readonly ReadableFile[],
  work: (pathOf: PathOf) => Promise<T>,
): Promise<T> {
  const owner = randomUUID();
  try {
    return await work(pathsFor(store, owner, files));
  } finally {
    if (files.some(isPacked)) await removeUnpacked(store, owner);
  }
}

/** Records damage to a file's pixels. A download may have been spoilt on its way, so the next plan tries a fresh one. */
export async function recordDamage(
  store: Store,
  { variable, fetching }: Batch,
  file: SourceFile,
  reason: string,
): Promise<void> {
  const path = await pathOf(store, file);
  if (!path) return;
  await rejectFile(
    store,
    variable,
    isRemote(file) ? await digestOf(path, 'sha256') : file.sha256,
    reason,
  );
  if (isRemote(file) && fetching) await recordInspected(store, fetching, file, { doubted: true });
}
