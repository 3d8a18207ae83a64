import { lanesFor, type Surroundings } from '@nearblue/download';
import { NO_RESULT, type PeriodJob, type Plan } from '@nearblue/jobs';
import { modelsIn } from '@nearblue/models';
import type { Store } from '@nearblue/store';
import { airWorkLeft, planAir, spansIn } from '@nearblue/ancillary';
import { planDownloads } from './downloads';
import { batchesFor, surveyGranules } from './granules';
import { airIn, outputsFor, recipeWithoutGranules } from './outputs';
import { planFromStored } from './stored';
import { workFor, type Planned } from './work';

/** Finds a period's files, works out every key, and looks up which are in the store. */
export async function planPeriod(
  store: Store,
  job: PeriodJob,
  surroundings: Surroundings,
): Promise<Planned> {
  if (job.stored) return planFromStored(store, job, job.stored);
  const { settings, period, subject } = job;
  const { selection, report, waived } = await surveyGranules(store, job, surroundings);
  const air = selection?.refusal ? undefined : await planAir(store, job, surroundings);
  const refusal = selection?.refusal ?? air?.refusal;
  if (refusal) {
    if (selection) await planDownloads(store, job, []);
    const tooEarly = job.underWay && air?.refusal;
    const error = waived || tooEarly ? undefined : { message: refusal, badInput: true };
    return { result: { ...NO_RESULT, report, airReport: air?.report, error } };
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
  const outputs = await outputsFor(job, inputs, {
    models: modelsIn(store),
    air: (product) => airIn(air, product),
    quantities: selection?.used[0].header.quantities,
  });
  const plan: Plan = { ...inputs, outputs };
  const { result, work } = await workFor(store, plan, batches, subject);
  const pending = work.retrieve.map((index) => outputs[index].product);
  const airWork = air && (await airWorkLeft(store, air, pending, settings));
  const toSum = work.batches.map((index) => batches[index]);
  const downloads = selection && (await planDownloads(store, job, toSum));
  return {
    result: { ...result, downloads, airDownloads: airWork?.downloads },
    work: { ...work, downloadLanes: lanesFor(settings), air: airWork },
  };
}
