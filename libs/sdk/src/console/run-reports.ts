// A run as the console shows it, from Temporal and from the store's reports on granules.
import { memo } from '@nearblue/core/memo';
import type {
  GranuleReport,
  JobList,
  ProductResult,
  RecordJob,
  ReprocessRequest,
  Tracked,
} from '@nearblue/jobs';
import type {
  Granules,
  MapPlace,
  PeriodView,
  RunReport,
  RunSummary,
  Work,
} from '@nearblue/jobs/api';
import { getRecord, type Store } from '@nearblue/store';
import type { Client } from '@temporalio/client';
import { scopeOf } from '../options/scope';
import { madeFor } from '../options/subjects';
import { detailsOf, runOf, wholeOf, type Run, type RunTree } from '../temporal/run-records';
import type { Backend } from './backend';
import { originOf, periodsOf, startOf, type Child, type Start } from './histories';
import { SUMMING, timeLeft, workOf } from './pace';

const MOST_FAILURES = 100;
/** A season's report has megabytes, so a long run's are read over several requests. */
const NEW_REPORTS_AT_ONCE = 8;
const tallies = memo<Granules | undefined>({ most: 2000 });

const tallyOf = (store: Store, key: string) =>
  tallies(key, async () => {
    const report = await getRecord<GranuleReport>(store, key);
    if (!report) return undefined;
    const failures = report.failed.slice(0, MOST_FAILURES);
    return { used: report.used.length, failed: report.failed.length, failures };
  });

export async function summaryOf(backend: Backend, client: Client, run: Run): Promise<RunSummary> {
  const { id, runId, state, endedAt } = run;
  const { summary, input, startedAt } = await originOf(client, run);
  const webUi = backend.webUi();
  const path = ['namespaces', client.options.namespace, 'workflows', id, runId, 'history'];
  const { settings, spec, record } = (input ?? {}) as Partial<ReprocessRequest & RecordJob>;
  const asked = spec ? { ...spec.asked, resolution: spec.resolution } : settings;
  return {
    ...{ id, title: summary ?? id, state, startedAt, endedAt },
    dryRun: settings?.dryRun ?? false,
    scope: asked?.source === undefined ? undefined : scopeOf(asked),
    record,
    link: webUi && `${webUi}/${path.map(encodeURIComponent).join('/')}`,
  };
}

/** A schedule's run learns its number of periods only as it goes. */
function totalOf({ type, input }: Start): number | undefined {
  if (type === 'buildList') return (input as JobList).count;
  if (type === 'keepCurrent') return 0;
  if (type !== 'reprocess') return undefined;
  const { periods, subjects } = input as ReprocessRequest;
  return periods.length * subjects.length;
}

/** The granules of the batches that it has summed, taking batches to be alike. */
function summedBy(used: number, { batches }: NonNullable<Tracked['planned']>, work?: Work): number {
  const done = work?.stages.find(({ stage }) => stage === SUMMING)?.done ?? 0;
  return (used * (work ? done : batches.built)) / (batches.built + batches.reused || 1);
}

function placeOf({ product, period, path }: ProductResult): MapPlace {
  const [sensor, grid] = path.split(/[\\/]/).slice(-5);
  return { product, sensor, grid, period };
}

function viewOf({ job, state, startedMs, endedMs, error, result }: Child, now: number): PeriodView {
  const made = state === 'completed' ? (result?.products ?? []) : [];
  return {
    ...{ sensor: job.settings.sensor, period: job.period.name, products: madeFor([job.subject]) },
    ...{ state, error, seconds: ((endedMs ?? now) - startedMs) / 1000 },
    reused: made.length > 0 && made.every(({ status }) => status === 'reused'),
    scope: scopeOf(job.settings),
    map: made
      .filter(({ status }) => status !== 'planned')
      .map(placeOf)
      .at(-1),
  };
}

export async function reportOf(
  backend: Backend,
  client: Client,
  tree: RunTree,
): Promise<RunReport> {
  const { described } = tree;
  const [summary, details, start] = await Promise.all([
    summaryOf(backend, client, runOf(described)),
    detailsOf(client, tree),
    startOf(client, runOf(described)),
  ]);
  const nowMs = summary.endedAt ? Date.parse(summary.endedAt) : Date.now();
  const report = {
    ...summary,
    error: details.error,
    partOf: wholeOf(described),
    cancelling: !summary.endedAt && Boolean(described.raw.workflowExtendedInfo?.cancelRequested),
    incomplete: false,
  };
  const known = totalOf(start);
  if (known === undefined) {
    const work = details.progress && workOf(details, nowMs);
    const { epoch = 0, epochs = 0 } = details.training ?? {};
    const now = epochs > 0 ? { stage: 'training', done: epoch, total: epochs } : details.progress;
    return { ...report, now, work, left: work && timeLeft([], 0, [work], nowMs) };
  }

  const children = await periodsOf(client, described);
  let [unread, summed] = [0, 0];
  const listed: PeriodView[] = [];
  for (const child of children.toReversed()) {
    const open = child.endedMs ? undefined : details.children.find(({ id }) => id === child.id);
    const [view, work] = [viewOf(child, nowMs), open && workOf(open, nowMs)];
    const planned = child.result ?? open?.planned;
    const keys = [planned?.report, planned?.airReport].filter((key) => key !== undefined);
    const waits = keys.some((key) => !tallies.has(key)) && ++unread > NEW_REPORTS_AT_ONCE;
    const found = waits ? [] : await Promise.all(keys.map((key) => tallyOf(backend.store, key)));
    const read = found.filter((one) => one !== undefined);
    const granules = read.at(0) && {
      used: read[0].used,
      failed: read.reduce((sum, { failed }) => sum + failed, 0),
      failures: read.flatMap(({ failures }) => failures),
    };
    if (granules && planned && !summary.dryRun && !child.error)
      summed += summedBy(granules.used, planned, work);
    // A run that was terminated leaves its children without an end.
    const state = summary.endedAt && view.state === 'running' ? 'cancelled' : view.state;
    listed.unshift({ ...view, state, granules, work });
  }

  const open = listed.filter(({ state }) => state === 'running');
  const total = Math.max(known, details.progress?.total ?? 0, listed.length);
  const finished = ['completed', 'failed'].includes(summary.state);
  const counted = listed.filter(({ state }) => ['completed', 'failed'].includes(state)).length;
  const ended = finished ? total : (details.progress?.done ?? counted);
  const works = open.flatMap(({ work }) => work ?? []);
  const stage = works.at(0)?.stages.at(-1);
  const minutes = (nowMs - (children.at(0)?.startedMs ?? nowMs)) / 60_000;
  return {
    ...report,
    incomplete: unread > NEW_REPORTS_AT_ONCE,
    periods: {
      total,
      ended,
      failed: listed.filter(({ state }) => state === 'failed').length,
      listed,
    },
    now:
      details.progress &&
      (total > 1 || !stage
        ? {
            stage: stage ? `${open[0].period}: ${stage.stage}` : 'between periods',
            done: ended,
            total,
          }
        : { stage: stage.stage, done: stage.done, total: stage.total }),
    left: details.progress && timeLeft(children, total - ended - open.length, works, nowMs),
    granulesPerMinute: summed > 0 && minutes > 0 ? summed / minutes : undefined,
  };
}
