import { batchFolder, isStored } from '@nearblue/composite';
import { lanesFor, type Surroundings } from '@nearblue/download';
import {
  batchKey,
  isAirAlone,
  planKey,
  zarrFolder,
  type Batch,
  type PeriodJob,
  type PeriodResult,
  type Plan,
  type ProductResult,
} from '@nearblue/jobs';
import { modelsIn } from '@nearblue/models';
import { isComplete, manifestKey, pictureKey } from '@nearblue/publish';
import { keyOf, putRecord, type Store } from '@nearblue/store';
import { airWorkLeft, planAir, spansIn, type AirWork } from '@nearblue/sunlight';
import { planDownloads } from './downloads';
import { batchesFor, surveyGranules } from './granules';
import { outputsFor, outputsOfAir, recipeWithoutGranules } from './outputs';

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

export interface PlanningActivities {
  planPeriod(store: string, job: PeriodJob): Promise<Planned>;
}

async function savePlan(store: Store, plan: Plan, batches: readonly Batch[]): Promise<string> {
  const ref = { plan: keyOf({ plan, batches }) };
  if (!(await store.has(planKey(ref)))) {
    for (const [batch, record] of batches.entries())
      await putRecord(store, batchKey({ ...ref, batch }), record);
    await putRecord(store, planKey(ref), plan);
  }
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

/** Finds a period's files, works out every key, and looks up which are in the store. */
export async function planPeriod(
  store: Store,
  job: PeriodJob,
  surroundings: Surroundings,
): Promise<Planned> {
  const { settings, period, subject } = job;
  const { selection, report, waived } = await surveyGranules(store, job, surroundings);
  const air = selection?.refusal ? undefined : await planAir(store, job, surroundings);
  const reports = { report, airReport: air?.report };
  const refusal = selection?.refusal ?? air?.refusal;
  if (refusal) {
    if (selection) await planDownloads(store, job, []);
    const error = waived ? undefined : { message: refusal, badInput: true };
    return { result: { products: [], batches: { built: 0, reused: 0 }, ...reports, error } };
  }

  const { recipe, batches } = selection
    ? batchesFor(job, selection)
    : { recipe: recipeWithoutGranules(job), batches: [] };
  const inputs = {
    sensor: settings.sensor,
    period,
    recipe,
    retrievePer: settings.retrievePer,
    simulated: selection?.used.some(({ header }) => header.simulated) ?? false,
    batches: batches.map(({ key, days }) => ({ key, days })),
    report,
    air: air && { spans: spansIn(air), report: air.report, source: air.settings.source },
  };
  const ofSpectra = selection ? await outputsFor(job, selection, inputs, modelsIn(store), air) : [];
  const plan: Plan = { ...inputs, outputs: [...ofSpectra, ...outputsOfAir(job, inputs, air)] };
  const publish = subject.variable
    ? [0]
    : subject.products.map((name) => plan.outputs.findIndex(({ product }) => product === name));
  const left = await workLeft(store, plan, publish);
  const pending = left.retrieve.map((index) => plan.outputs[index].product);
  const work = {
    ...left,
    plan: await savePlan(store, plan, batches),
    downloadLanes: lanesFor(settings),
    air: air && (await airWorkLeft(store, air, pending, settings)),
  };
  const downloads =
    selection &&
    (await planDownloads(
      store,
      job,
      work.batches.map((index) => batches[index]),
    ));

  const built = work.batches.length;
  const result = {
    products: productsOf(store, plan, work),
    batches: { built, reused: batches.length - built },
    ...reports,
    downloads,
    airDownloads: work.air?.downloads,
  };
  return { result, work };
}
