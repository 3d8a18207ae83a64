import type { Output } from '@nearblue/jobs';
import { keyOf, movePointer, requireRecord, type Store } from '@nearblue/store';
import { manifestKey, putManifest, runRecordOf, type Manifest } from './manifest';

/** Moves the pointers of finished outputs, and gives the number of filled cells in each. */
export async function publishOutputs(store: Store, outputs: readonly Output[]): Promise<number[]> {
  const cells: number[] = [];
  for (const output of outputs) {
    const manifest = await requireRecord<Manifest>(store, manifestKey(output));
    const confirmed = { ...manifest, ...(await runRecordOf(store, output)) };
    if (keyOf(confirmed) !== keyOf(manifest)) await putManifest(store, output, confirmed);
    cells.push(manifest.cells);
  }
  for (const { folder, key } of outputs) await movePointer(store, folder, key);
  return cells;
}
