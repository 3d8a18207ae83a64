// Reads what a dry run found.
import { InputError } from '@nearblue/core/errors';
import {
  loadResults,
  type Downloads,
  type GranuleReport,
  type PeriodResult,
  type RunResults,
} from '@nearblue/jobs';
import type { RunPlan } from '@nearblue/jobs/api';
import { requireRecord, type Store } from '@nearblue/store';
import { PERIODS_FAILED, rootFailure } from '@nearblue/workflows';
import { WorkflowFailedError } from '@temporalio/client';
import { reportGranules, totalOf } from '../maps/summary';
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
  const all = <Name extends keyof PeriodResult>(name: Name) => results.map((one) => one[name]);
  const lists = await Promise.all(
    [...all('downloads'), ...all('airDownloads')]
      .filter((key) => key !== undefined)
      .map((key) => requireRecord<Downloads>(store, key)),
  );
  const { granules, bytes } = totalOf(lists.flatMap(({ files }) => files));
  const airReports = all('airReport');
  return {
    products: all('products')
      .flat()
      .map(({ product, period, status }) => ({ product, period, status })),
    granules: await reportGranules(options, store, all('report')),
    atmosphere: airReports.some(Boolean)
      ? await reportGranules(options, store, airReports)
      : undefined,
    batches: all('batches').reduce(
      (sum, { built, reused }) => ({ built: sum.built + built, reused: sum.reused + reused }),
      { built: 0, reused: 0 },
    ),
    downloads: lists.length > 0 ? { granules, bytes } : undefined,
    notes: await notesIn(store, [...all('report'), ...airReports]),
    errors: [...new Set(all('error').flatMap((error) => error?.message ?? []))],
  };
}
