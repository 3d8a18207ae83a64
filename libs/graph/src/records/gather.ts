// Plans the sums and the ancillary data of one block of a record's periods.
import { lanesFor, type TaskContext } from '@nearblue/download';
import { saveReport, type PlanRef, type RecordSpec } from '@nearblue/jobs';
import { saveInputs, type BlockInputs } from '@nearblue/record';
import { keyOf, putRecord, requireRecord, type Store } from '@nearblue/store';
import type { Node } from '../node';
import { claimInputs } from '../plans';
import { missingBehind } from '../schedule';
import { planDownloads } from '../sources/downloads';
import { workFor, type Work } from '../work';
import { planned } from './planned';
import { lookAtBlock, type Search } from './search';

/** Gives the work that a block lacks. After that, its inputs are kept; or with no `targets`, it is looked at again. */
export async function gatherBlock(
  store: Store,
  search: Search,
  block: number,
  context: TaskContext,
): Promise<Work | undefined> {
  const { inputs, stored, searches, reports, ancillaries, nodes } = await lookAtBlock(
    store,
    search,
    block,
    context,
  );
  const isNew = !stored || keyOf(stored) !== keyOf(inputs);
  // Inputs that are stored already are safe from gc.
  if (!isNew && (await missingBehind(store, nodes)).size === 0) return undefined;
  const plan = await claimInputs(store, nodes);
  const keys = await missingBehind(store, nodes);
  const missing = nodes.filter(({ key }) => keys.has(key));
  const unread: Node[] = [];
  for (const { source } of ancillaries) unread.push(...(await source.settle(missing)).unread);
  if (unread.length > 0)
    return workFor(store, await claimInputs(store, unread), { nodes: unread, missing: unread });

  for (const { job, batches } of searches)
    await planDownloads(
      store,
      job,
      batches.filter(({ key }) => keys.has(key)),
    );
  for (const [key, report] of reports) if (!(await store.has(key))) await saveReport(store, report);
  if (missing.length === 0)
    return saveInputs(store, search.spec, block, inputs).then(() => undefined);
  await putRecord(store, planned({ plan }, 'inputs'), { spec: search.spec, block, inputs });
  const targets = { products: [], others: [] };
  return workFor(store, plan, {
    nodes,
    missing,
    targets,
    lanes: { sums: lanesFor(search.settings) },
  });
}

/** Only once they are built, so that a granule that proves damaged displaces nothing. */
export async function keepInputs(store: Store, ref: PlanRef): Promise<void> {
  const { spec, block, inputs } = await requireRecord<{
    spec: RecordSpec;
    block: number;
    inputs: BlockInputs;
  }>(store, planned(ref, 'inputs'));
  await saveInputs(store, spec, block, inputs);
}
