import { InputError } from '@nearblue/core/errors';
import type { Version } from '@nearblue/jobs';
import { catalogProducts, isComplete } from '@nearblue/publish';
import { movePointer, whileCleaning, type Pointer, type Store } from '@nearblue/store';

async function chooseVersion(store: Store, folder: string, text: string): Promise<string> {
  const keys = await store.folders(folder);
  const found = keys.filter((key) => key.startsWith(text.trim().toLowerCase()));
  if (found.length === 1) return found[0];
  throw new InputError(
    `--to ${text}: give one of the versions in ${store.locate(folder)}: ${keys.join(', ')}.`,
  );
}

/** Publishes the previous version again, or the one whose key starts with `to`. */
export async function rollBackProduct(
  store: Store,
  { folder, pointer }: { folder: string; pointer?: Pointer },
  { to, dryRun }: { to?: string; dryRun?: boolean },
): Promise<Version> {
  const where = store.locate(folder);
  const key = to === undefined ? pointer?.previous : await chooseVersion(store, folder, to);
  if (!key)
    throw new InputError(`${where} has had only one version, so there is none to go back to.`);
  const move = async () => {
    if (!(await isComplete(store, { folder, key })))
      throw new InputError(
        `${where}/${key} is gone, has lost files or is damaged, so it was not published. Choose another with --to.`,
      );
    if (
      !dryRun &&
      !(await movePointer(store, folder, key, {
        replaces: pointer && [pointer.key],
        rolledBack: true,
      }))
    )
      throw new Error(
        `${where} has just been published anew, so nothing was done. Look at "nearblue status".`,
      );
  };
  // It takes the hold that `gc` takes, so that the version cannot go between the check and the move.
  await (dryRun ? move() : whileCleaning(store, move));
  if (!dryRun) await catalogProducts(store, [folder]);
  return { folder, key };
}
