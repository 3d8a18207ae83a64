// What a plan leaves to do, by what the store holds.
import { batchFolder, isStored } from '@nearblue/composite';
import {
  batchKey,
  claimPlan,
  isAirAlone,
  planKey,
  zarrFolder,
  type Batch,
  type PeriodResult,
  type Plan,
  type ProductResult,
  type Subject,
} from '@nearblue/jobs';
import { isComplete, manifestKey, pictureKey } from '@nearblue/publish';
import { keyOf, putRecord, readPointer, type Store } from '@nearblue/store';
import type { AirWork } from '@nearblue/ancillary';

/** What is left to do for a period. Batches and outputs are indices into the plan. */
export interface Work {
  plan: string;
  batches: number[];
  composite: boolean;
  retrieve: number[];
  publish: number[];
  /** Set when granules must be downloaded: how many groups of them a batch has under way at once. */
  downloadLanes?: number;
  air?: AirWork;
}

/** `result` is how things stand before any work. There is no `work` when nothing may be done. */
export interface Planned {
  result: PeriodResult;
  work?: Work;
}

async function savePlan(store: Store, plan: Plan, batches: readonly Batch[]): Promise<string> {
  const ref = { plan: keyOf({ plan, batches }) };
  if (!(await store.has(planKey(ref)))) {
    for (const [batch, record] of batches.entries())
      await putRecord(store, batchKey({ ...ref, batch }), record);
  }
  await claimPlan(store, ref, plan);
  return ref.plan;
}

/** If a key exists, its work is done. */
async function workLeft(store: Store, plan: Plan, publish: number[]): Promise<Omit<Work, 'plan'>> {
  const complete = await Promise.all(plan.outputs.map((output) => isComplete(store, output)));
  const pending = publish.filter((output) => !complete[output]);
  const retrieve = pending.filter((output) => output > 0 || isAirAlone(plan.outputs[0]));
  const ofSpectra = pending.filter((output) => !isAirAlone(plan.outputs[output]));
  const composite = !complete[0] && ofSpectra.length > 0;
  const needsSums = composite || (ofSpectra.length > 0 && plan.retrievePer === 'day');
  const stored = await Promise.all(
    plan.batches.map(async (batch) => !needsSums || isStored(store, batchFolder(batch))),
  );
  const batches = stored.flatMap((done, batch) => (done ? [] : batch));
  return { batches, composite, retrieve, publish };
}

function productsOf(store: Store, plan: Plan, work: Work): ProductResult[] {
  return work.publish.map((index) => {
    const output = plan.outputs[index];
    const [path, picture, manifest] = [zarrFolder, pictureKey, manifestKey].map((key) =>
      store.locate(key(output)),
    );
    const pending = work.retrieve.includes(index) || (index === 0 && work.composite);
    return {
      product: output.product,
      period: plan.period.name,
      path,
      status: pending ? 'planned' : 'reused',
      picture,
      manifest,
    };
  });
}

/** Stores a plan, and says how things stand with it. */
export async function workFor(
  store: Store,
  plan: Plan,
  batches: readonly Batch[],
  { variable, products }: Subject,
): Promise<Required<Planned>> {
  const publish = variable
    ? [0]
    : products.map((name) => plan.outputs.findIndex(({ product }) => product === name));
  const work = {
    plan: await savePlan(store, plan, batches),
    ...(await workLeft(store, plan, publish)),
  };
  const moved: string[] = [];
  for (const { product, folder, key } of publish.map((index) => plan.outputs[index]))
    if ((await readPointer(store, folder))?.key !== key) moved.push(product);
  const built = work.batches.length;
  const result = {
    products: productsOf(store, plan, work),
    batches: { built, reused: plan.batches.length - built },
    report: plan.report,
    airReport: plan.air?.report,
    moved,
  };
  return { result, work };
}
