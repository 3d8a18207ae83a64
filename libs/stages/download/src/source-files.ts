// A plan's files as the pixel stages meet them, whether in a folder or downloaded.
import { StalePlanError } from '@nearblue/errors';
import { isRemote, type Batch, type ReadableFile, type SourceFile } from '@nearblue/jobs';
import type { Store } from '@nearblue/store';
import { digestOf } from '@nearblue/transfer';
import { rejectFile } from './rejections';
import { dataKey } from './remote/holds';
import { recordLook } from './remote/knowledge';
import { listFile } from './walk';

/** Where to read a file. Nothing, if its download failed or was removed. */
export async function pathOf(store: Store, file: ReadableFile): Promise<string | undefined> {
  if (isRemote(file)) return store.getFile(dataKey(file));
  // Sums are keyed by a file's checksum, so they must not be made from other bytes.
  if ((await listFile(file.path)).stamp === file.stamp) return file.path;
  throw new StalePlanError(`${file.path} changed or vanished during the run`);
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
  if (isRemote(file) && fetching) await recordLook(store, fetching, file, { doubted: true });
}
