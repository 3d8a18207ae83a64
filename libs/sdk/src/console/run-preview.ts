// Reads what a dry run found.
import { InputError } from '@nearblue/core/errors';
import { loadResults, type GranuleReport, type RunResults } from '@nearblue/jobs';
import type { RunPlan } from '@nearblue/jobs/api';
import { requireRecord, type Store } from '@nearblue/store';
import { PERIODS_FAILED, rootFailure } from '@nearblue/workflows';
import { WorkflowFailedError } from '@temporalio/client';
import { summarise } from '../maps/summary';
import type { Cluster } from '../temporal/cluster';
import { findWorkflow } from '../temporal/run-records';
import type { Backend } from './backend';
import { NotFoundError } from './errors';

const MOST_NOTES = 5;

/** There are none while it goes on. */
export async function resultsOf({ client }: Cluster, id: string): Promise<RunResults | undefined> {
  const handle = client.workflow.getHandle(id);
  const described = await findWorkflow(client, id);
  if (described?.type !== 'reprocess')
    throw new NotFoundError('There is no such dry run. Preview it again.');
  if (described.status.name === 'RUNNING') return undefined;
  return (await handle.result().catch((error: unknown) => {
    if (!(error instanceof WorkflowFailedError)) throw error;
    const { type, message, details } = rootFailure(error.cause);
    if (type === PERIODS_FAILED) return details[0];
    throw new InputError(`The dry run did not finish (${message}). Preview it again.`);
  })) as RunResults;
}

async function notesIn(store: Store, reports: readonly (string | undefined)[]): Promise<string[]> {
  const notes = new Set<string>();
  for (const key of new Set(reports))
    if (key && notes.size < MOST_NOTES)
      for (const note of (await requireRecord<GranuleReport>(store, key)).notes) notes.add(note);
  return [...notes].slice(0, MOST_NOTES);
}

export async function planOf({ store, options }: Backend, run: RunResults): Promise<RunPlan> {
  const results = await loadResults(store, run);
  const { products, downloads, errors = [], ...counts } = await summarise(options, store, results);
  const reports = [...results.map(({ report }) => report), ...results.map((one) => one.airReport)];
  return {
    ...counts,
    products: products.map(({ product, period, status }) => ({ product, period, status })),
    downloads: downloads && { granules: downloads.granules, bytes: downloads.bytes },
    notes: await notesIn(store, reports),
    errors,
  };
}
