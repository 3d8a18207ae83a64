// A plan's record tells `gc` what its maps need, and `rerun` what they were made from.
import {
  nodeKey,
  PLANS,
  type AncillarySpan,
  type AncillaryUsed,
  type GranulesUsed,
  type Output,
  type PlanRef,
} from '@nearblue/jobs';
import { afterCleaning, getCached, keyOf, putRecord, type Store } from '@nearblue/store';
import pMap from 'p-map';
import { isMap, type Node } from './node';

const RECORDS_AT_ONCE = 32;
const PLAN_VERSION = 2;

export interface Plan {
  planVersion: typeof PLAN_VERSION;
  /** Its maps, with the keys of their inputs. */
  nodes: (Pick<Output, 'key' | 'granules' | 'ancillary'> & { inputs: string[] })[];
  /** The store's keys for the reports on their files. */
  reports: string[];
}

/** Version 1 held one sensor's period, and had no `planVersion`. */
interface PlanV1 extends GranulesUsed {
  air?: { spans: AncillarySpan[] } & Pick<AncillaryUsed, 'report' | 'source'>;
  outputs: {
    key: string;
    air?: { alone: boolean } & Omit<AncillaryUsed, 'spans' | 'report' | 'source'>;
    radiances?: { standard?: { key: string }; days?: { key: string }[] };
  }[];
}

function fromV1({ outputs, air, recipe, batches, simulated, report }: PlanV1): Plan {
  const nodes = outputs.map(({ key, air: own, radiances }) => {
    const granules = own?.alone || radiances ? undefined : { recipe, batches, simulated, report };
    const ancillary = air &&
      own && { ...air, ...own, spans: air.spans.filter(({ product }) => product in own.steps) };
    const inputs = [granules?.batches, ancillary?.spans, radiances?.standard, radiances?.days];
    return { key, granules, ancillary, inputs: inputs.flat().flatMap((input) => input?.key ?? []) };
  });
  return { planVersion: PLAN_VERSION, nodes, reports: air ? [report, air.report] : [report] };
}

export const planKey = (plan: string) => `${PLANS}/${plan}/plan.json`;

export async function loadPlan(store: Store, plan: string): Promise<Plan | undefined> {
  const record = await getCached<Plan | PlanV1>(store, planKey(plan));
  return record && ('planVersion' in record ? record : fromV1(record));
}

/** Every plan that the store holds, by key. */
export async function storedPlans(store: Store): Promise<Map<string, Plan>> {
  const plans = await pMap(
    await store.folders(PLANS),
    async (key) => {
      const plan = await loadPlan(store, key);
      return plan ? [[key, plan] as const] : [];
    },
    { concurrency: RECORDS_AT_ONCE },
  );
  return new Map(plans.flat());
}

const recordOf = <Own extends Node>(node: Own) => ({
  ...node,
  inputs: node.inputs.map(({ key }) => key),
});

/**
 * Writes a plan even if it is there: its time tells `gc` that a run counts on all that it names.
 * Only after this may the planner look at what is stored. Gives the plan's key.
 */
export async function claimPlan(store: Store, nodes: readonly Node[]): Promise<string> {
  const maps = nodes.filter(isMap);
  const reports = maps.flatMap(({ run, ancillary }) =>
    [run.report ?? [], ancillary?.report ?? []].flat(),
  );
  const plan: Plan = {
    planVersion: PLAN_VERSION,
    nodes: maps
      .map(recordOf)
      .map(({ key, inputs, granules, ancillary }) => ({ key, inputs, granules, ancillary })),
    reports: [...new Set(reports)],
  };
  return claim(store, keyOf(nodes.map(recordOf)), plan);
}

async function claim(store: Store, key: string, plan: Plan): Promise<string> {
  await putRecord(store, planKey(key), plan);
  await afterCleaning(store);
  return key;
}

/** The same for a record, whose inputs are behind no map. */
export function claimInputs(store: Store, nodes: readonly Node[]): Promise<string> {
  const [key, inputs] = [keyOf(nodes.map(recordOf)), nodes.map((node) => node.key)];
  return claim(store, key, { planVersion: PLAN_VERSION, nodes: [{ key, inputs }], reports: [] });
}

/** Stores each node that a task will read, under its number. */
export async function saveNodes(store: Store, ref: PlanRef, nodes: ReadonlyMap<number, Node>) {
  await pMap(nodes, ([node, own]) => putRecord(store, nodeKey({ ...ref, node }), recordOf(own)), {
    concurrency: RECORDS_AT_ONCE,
  });
}
