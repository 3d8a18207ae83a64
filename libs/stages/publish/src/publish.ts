import type { Output } from '@nearblue/jobs';
import { keyOf, movePointer, updateBackedUp, type Move, type Store } from '@nearblue/store';
import { catalogProducts } from './catalog';
import { inStoredOrder, manifestKey, requireManifest, runRecordOf } from './manifest';

export interface Publication {
  cells: number;
  /** Set where a later plan's version is published in its place. */
  superseded?: boolean;
}

/** Brings a finished version's record of its run up to date, and gives its number of filled cells. */
async function confirm(store: Store, output: Output): Promise<number> {
  const manifest = await requireManifest(store, output);
  const confirmed = { ...manifest, ...(await runRecordOf(store, output)) };
  // Even with no change: an attempt that was killed may have left the backup behind.
  await updateBackedUp(store, manifestKey(output), () =>
    keyOf(confirmed) === keyOf(manifest) ? undefined : inStoredOrder(confirmed),
  );
  return manifest.cells;
}

/** Moves the pointers of some outputs, once all are known to be finished and fit to publish. */
export async function publishOutputs(
  store: Store,
  outputs: readonly Output[],
  moveOf: (output: Output) => Move = () => ({}),
): Promise<Publication[]> {
  const publications: Publication[] = [];
  for (const output of outputs) {
    await moveOf(output).check?.();
    publications.push({ cells: await confirm(store, output) });
  }
  for (const [i, output] of outputs.entries())
    if (!(await movePointer(store, output.folder, output.key, moveOf(output))))
      publications[i].superseded = true;
  await catalogProducts(
    store,
    outputs.map(({ folder }) => folder),
  );
  return publications;
}
