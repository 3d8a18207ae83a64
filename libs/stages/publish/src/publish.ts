import { loadPlan, type PlanRef, type Settings } from '@nearblue/jobs';
import { keyOf, movePointer, requireRecord, type Store } from '@nearblue/store';
import { manifestKey, putManifest, runRecordOf, type Manifest } from './manifest';

/** Moves the pointers of finished outputs, and gives the number of filled cells in each. */
export async function publishOutputs(
  store: Store,
  input: PlanRef & { outputs: number[]; settings: Settings },
): Promise<number[]> {
  const plan = await loadPlan(store, input);
  const outputs = input.outputs.map((index) => plan.outputs[index]);
  const cells: number[] = [];
  for (const output of outputs) {
    const manifest = await requireRecord<Manifest>(store, manifestKey(output));
    const confirmed = { ...manifest, ...(await runRecordOf(store, input.settings, plan, output)) };
    if (keyOf(confirmed) !== keyOf(manifest)) await putManifest(store, output, confirmed);
    cells.push(manifest.cells);
  }
  for (const { folder, key } of outputs) await movePointer(store, folder, key);
  return cells;
}
