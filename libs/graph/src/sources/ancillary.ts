// Finds the ancillary files of a plan.
import {
  ANCILLARY_PLANS,
  planAncillary,
  unreadFiles,
  type AncillaryPlan,
  type Unread,
} from '@nearblue/ancillary';
import type { ListingContext } from '@nearblue/download';
import { isRemote, saveDownloads, type AncillaryUsed, type PeriodJob } from '@nearblue/jobs';
import { assumedOf, type Assumed, type Product } from '@nearblue/product';
import { fieldsOf, tablesOf } from '@nearblue/products';
import { keyOf, putRecord, type Store } from '@nearblue/store';
import type { Node } from '../node';
import { Refusal, type Settled } from './sources';

/** More files than this go several to a node, which bounds a workflow's history. */
const MOST_GROUPS = 400;

/** What some products of ancillary data take that is not a file. */
export const choicesOf = (steps: readonly Product[], assumed?: Assumed) => ({
  tables: tablesOf(steps),
  assumed: assumedOf(fieldsOf(steps), assumed),
});

export function ancillaryIn(plan: AncillaryPlan, steps: readonly Product[]): AncillaryUsed {
  const spansOf = ({ name }: Product) => plan.spans.filter(({ product }) => product === name);
  const spans = steps.flatMap(spansOf);
  return {
    spans,
    steps: Object.fromEntries(
      steps.map((step) => [step.name, keyOf(spansOf(step).map(({ key }) => key))]),
    ),
    ...choicesOf(steps, plan.settings.assumed),
    simulated: spans.some(({ files }) => files.some(({ header }) => header.simulated)),
    source: plan.settings.source,
    report: plan.report,
  };
}

async function readingNodes(store: Store, record: Unread): Promise<Node[]> {
  const unread = `${ANCILLARY_PLANS}/${keyOf(record)}.json`;
  await putRecord(store, unread, record);
  const perGroup = Math.ceil(record.listings.length / MOST_GROUPS);
  return Array.from({ length: Math.ceil(record.listings.length / perGroup) }, (_, group) => {
    const range = { unread, from: group * perGroup, to: (group + 1) * perGroup };
    return { kind: 'ancillary-files', key: keyOf(range), inputs: [], ...range };
  });
}

export function ancillarySource(store: Store, job: PeriodJob, context: ListingContext) {
  let plan: AncillaryPlan | undefined;

  async function find(_product: string, steps: readonly Product[]) {
    plan ??= await planAncillary(store, job, context);
    if (plan?.refusal) throw new Refusal(job.underWay ? undefined : plan.refusal);
    return plan && ancillaryIn(plan, steps);
  }

  async function settle(missing: readonly Node[]): Promise<Settled> {
    if (!plan) return { unread: [], result: {} };
    const result = { airReport: plan.report };
    if (plan.refusal) return { unread: [], result };
    const { dryRun, keepGranules: keep = false } = job.settings;
    const keys = new Set(missing.map(({ key }) => key));
    const listings = await unreadFiles(
      store,
      plan,
      plan.spans.filter(({ key }) => keys.has(key)),
    );
    if (dryRun && plan.settings.earthdata) {
      const files = listings.map(({ file }) => file).filter(isRemote);
      return {
        unread: [],
        result: { ...result, airDownloads: await saveDownloads(store, files) },
      };
    }
    const unread =
      listings.length > 0 ? await readingNodes(store, { air: plan.settings, keep, listings }) : [];
    return { unread, result };
  }
  return { find, settle };
}
