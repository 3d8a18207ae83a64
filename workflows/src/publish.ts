// The end of a period: its pointers move, and its reports are made.
import type { Work } from '@nearblue/graph';
import type {
  Collocation,
  PeriodJob,
  PeriodResult,
  PlanRef,
  ProductResult,
  Publishing,
} from '@nearblue/jobs';
import { executeChild, isCancellation, workflowInfo } from '@temporalio/workflow';
import { pixels, records } from './activities';
import { rootFailure } from './failures';
import { matchup } from './matchup';
import type { Tracker } from './progress';

const MAPS_AT_ONCE = 32;
const REPORTS_AT_ONCE = 4;

function matchStations(
  { settings, period, subject }: PeriodJob,
  insitu: Collocation,
  progress: Tracker,
) {
  const { store, sensor, source, earthdata, keepGranules, bbox } = settings;
  const variables = subject.variable ? [subject.variable] : undefined;
  progress.show({ stage: 'matching stations', done: 0, total: 0 });
  return progress.child(`${workflowInfo().workflowId}/matchup`, (workflowId) =>
    executeChild(matchup, {
      workflowId,
      args: [
        {
          ...insitu,
          settings: { store, sensor, source, earthdata, keepGranules, bbox },
          period,
          variables,
        },
      ],
      staticSummary: `Matchups by the ${insitu.protocol.name} protocol`,
      cancellationType: 'WAIT_CANCELLATION_COMPLETED',
    }),
  );
}

export async function publish(
  job: PeriodJob,
  planned: PeriodResult,
  ref: PlanRef,
  publishing: Publishing | undefined,
  { products: nodes, others, reported, validated }: NonNullable<Work['targets']>,
  progress: Tracker,
): Promise<PeriodResult> {
  const [{ store }, { insitu }] = [job.settings, job];
  if (others.length > 0)
    await progress.stage('publishing', others, MAPS_AT_ONCE, (node) =>
      records.publishMaps(store, { ...ref, ...publishing, nodes: [node] }),
    );
  const published = await records.publishMaps(store, { ...ref, ...publishing, nodes });
  const products = planned.products.map((product, i): ProductResult => ({
    ...product,
    status: product.status === 'planned' ? 'built' : product.status,
    ...published[i],
  }));
  const note = (node: number, more?: Partial<ProductResult>) =>
    Object.assign(products[nodes.indexOf(node)], more);
  if (reported.length > 0)
    await progress.stage('reporting', reported, REPORTS_AT_ONCE, async (node) =>
      note(node, await pixels.reportOnMap(store, { ...ref, node, stations: insitu?.stations })),
    );
  if (!insitu || validated.length === 0) return { ...planned, products };
  try {
    const matchups = await matchStations(job, insitu, progress);
    await progress.stage('validating', validated, REPORTS_AT_ONCE, async (node) =>
      note(node, { validation: await pixels.validateMap(store, { ...ref, node, matchups }) }),
    );
    return { ...planned, products };
  } catch (error) {
    if (isCancellation(error)) throw error;
    const { type, message } = rootFailure(error);
    const said = `${job.period.name} is published, but not validated: ${message}`;
    return { ...planned, products, error: { message: said, badInput: type === 'InputError' } };
  }
}
