// One period as a child workflow, for every kind of run.
import type { PeriodJob, PeriodResult } from '@nearblue/jobs';
import { executeChild, isCancellation, workflowInfo } from '@temporalio/workflow';
import { buildPeriod } from './build-period';
import { rootFailure } from './failures';
import { hashOf, inTurn } from './in-turn';
import { announce, recordFailure } from './notices';
import type { Tracker } from './progress';

function failedResult(error: unknown): PeriodResult {
  const { type, message, details } = rootFailure(error);
  const planned = details.at(0) as PeriodResult | undefined;
  const nothing = {
    products: [],
    batches: { built: 0, reused: 0 },
  };
  return planned ?? { ...nothing, error: { message, badInput: type === 'InputError' } };
}

/** Temporal runs one workflow of an id at a time, so runs that could publish in one folder take turns. */
function idOf({ settings, period, subject }: PeriodJob): string {
  const own = [period.name, ...(subject.variable ? [subject.variable] : [])];
  if (settings.dryRun) return [workflowInfo().workflowId, ...own].join('/');
  return [
    'period',
    settings.sensor,
    ...own,
    hashOf(`${settings.store} ${String(settings.bbox)}`),
  ].join('/');
}

function buildInTurn(job: PeriodJob, progress: Tracker, onTurn: () => void): Promise<PeriodResult> {
  const { settings, period, subject } = job;
  const what = subject.variable ?? subject.products.join(', ');
  return inTurn(settings.store, idOf(job), progress, (workflowId) => {
    onTurn();
    return executeChild(buildPeriod, {
      workflowId,
      args: [job, { run: workflowInfo().firstExecutionRunId }],
      staticSummary: `${what}: ${settings.sensor}, ${period.name}`,
      typedSearchAttributes: workflowInfo()
        .typedSearchAttributes.getAll()
        .filter(({ key }) => key.name.startsWith('Nearblue')),
      cancellationType: 'WAIT_CANCELLATION_COMPLETED',
    });
  });
}

/** Builds a period, tells the webhook and the store, and gives a failure as a result. */
export async function runJob(job: PeriodJob, progress: Tracker): Promise<PeriodResult> {
  const { store, sensor, dryRun } = job.settings;
  let startedAt = '';
  const onTurn = () => (startedAt = new Date().toISOString());
  const result = await buildInTurn(job, progress, onTurn).catch(async (error: unknown) => {
    if (isCancellation(error)) throw error;
    // A repair publishes nothing, so nothing would clear its failure. Its damage stays known.
    if (!dryRun && !job.rebuild) await recordFailure(job, startedAt, rootFailure(error).message);
    return failedResult(error);
  });
  if (dryRun) return result;
  const about = { store, sensor, period: job.period.name };
  const products = result.products
    .filter(({ superseded }) => !superseded)
    .filter(({ product, status }) => status === 'built' || result.moved?.includes(product))
    .map(({ product, path }) => ({ product, path }));
  if (products.length > 0) await announce({ ...about, event: 'published', products });
  if (result.error) await announce({ ...about, event: 'failed', error: result.error.message });
  return result;
}
