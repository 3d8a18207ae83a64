// One period as a child workflow, for every kind of run.
import type { PeriodJob, PeriodResult } from '@nearblue/jobs';
import { executeChild, isCancellation, workflowInfo } from '@temporalio/workflow';
import { services } from './activities';
import { buildPeriod } from './build-period';
import { rootFailure } from './failures';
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

/** FNV-1a. Two places that shared a hash would only wait for each other. */
function hashOf(text: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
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

async function inTurn(
  job: PeriodJob,
  progress: Tracker,
  onTurn: () => void,
): Promise<PeriodResult> {
  const { settings, period, subject } = job;
  const what = subject.variable ?? subject.products.join(', ');
  return progress.child(idOf(job), async (workflowId) => {
    for (;;) {
      try {
        onTurn();
        return await executeChild(buildPeriod, {
          workflowId,
          args: [job, { run: workflowInfo().firstExecutionRunId }],
          staticSummary: `${what}: ${settings.sensor}, ${period.name}`,
          typedSearchAttributes: workflowInfo()
            .typedSearchAttributes.getAll()
            .filter(({ key }) => key.name.startsWith('Nearblue')),
          cancellationType: 'WAIT_CANCELLATION_COMPLETED',
        });
      } catch (error) {
        const taken =
          error instanceof Error && error.name === 'WorkflowExecutionAlreadyStartedError';
        if (!taken) throw error;
        // A long wait outlasts many workers, and running out of tries only means asking again.
        await services.awaitEnd(settings.store, workflowId).catch((failure: unknown) => {
          if (isCancellation(failure)) throw failure;
        });
      }
    }
  });
}

/** Builds a period, tells the webhook and the store, and gives a failure as a result. */
export async function runJob(job: PeriodJob, progress: Tracker): Promise<PeriodResult> {
  const { store, sensor, dryRun } = job.settings;
  let startedAt = '';
  const onTurn = () => (startedAt = new Date().toISOString());
  const result = await inTurn(job, progress, onTurn).catch(async (error: unknown) => {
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
