import { loadResults } from '@nearblue/jobs';
import type {
  MatchupJob,
  MatchupResult,
  PeriodResult,
  RadianceTrainJob,
  ReprocessRequest,
  RunResults,
  Settings,
  TrainJob,
  TrainResult,
} from '@nearblue/jobs';
import { keyOf, openStore } from '@nearblue/store';
import { loadWorkers, type Pool } from '@nearblue/worker';
import type { Caller } from '../caller';
import { withCluster } from './cluster';
import type { Launch } from './launch';

/** The code that follows the run and works on it is loaded while the embedded server starts. */
export const runToEnd = <Result>(
  caller: Caller,
  store: string,
  launch: Launch,
  pool: Pool | undefined,
  meanwhile?: () => Promise<void>,
) =>
  withCluster(
    caller,
    store,
    async (cluster) => (await import('./launch')).runOn<Result>(caller, cluster, launch, pool),
    () => Promise.all([import('./launch'), pool && loadWorkers(), meanwhile?.()]),
  );

/** The demo's stand-in has other ports each time, but it is the same run. */
const identityOf = <Job extends { settings: Settings }>(job: Job) =>
  job.settings.earthdata?.demo
    ? {
        ...job,
        insitu: undefined,
        settings: { ...job.settings, earthdata: 'demo', air: undefined, radiances: undefined },
      }
    : job;

export function reprocessLaunch(request: ReprocessRequest): Launch {
  const { sensor } = request.settings;
  const names = request.periods.map(({ name }) => name);
  const period = names.length > 1 ? `${names[0]}..${names[names.length - 1]}` : names[0];
  return {
    type: 'reprocess',
    name: `reprocess/${sensor}/${period}`,
    identity: identityOf(request),
    input: request,
    summary: `Reprocess ${sensor}, ${period}`,
    attributes: { sensor, period },
  };
}

export async function runReprocess(
  caller: Caller,
  request: ReprocessRequest,
  pool: Pool | undefined,
): Promise<PeriodResult[]> {
  const { store } = request.settings;
  const runs = await runToEnd<RunResults>(
    caller,
    store,
    reprocessLaunch(request),
    pool,
    async () => {
      if (pool) await (await import('./slow-engine')).noticeSlowEngine(caller, request);
    },
  );
  const opened = await openStore(store);
  const result = await loadResults(opened, runs.result);
  const joined = runs.joined && (await loadResults(opened, runs.joined));
  // Where the second run found nothing new, it is the first that says what was built.
  const outcome = ({ report, airReport, products }: PeriodResult) =>
    keyOf([report, airReport, products.map(({ path, validation }) => [path, validation])]);
  return result.map((latest, i) =>
    joined && outcome(joined[i]) === outcome(latest) ? joined[i] : latest,
  );
}

export async function runMatchup(
  caller: Caller,
  job: MatchupJob,
  pool: Pool | undefined,
): Promise<MatchupResult> {
  const { sensor, store } = job.settings;
  const launch = {
    type: 'matchup',
    name: `matchup/${sensor}`,
    identity: job,
    input: job,
    summary: `Matchups with ${sensor}`,
    attributes: { sensor },
  } as const;
  return (await runToEnd<MatchupResult>(caller, store, launch, pool)).result;
}

export async function runTrain(
  caller: Caller,
  job: TrainJob,
  pool: Pool | undefined,
): Promise<TrainResult> {
  const { name, sensor, store, settings } = job;
  const launch = {
    type: 'train',
    name: `train/${name}/${sensor}`,
    identity: job,
    input: job,
    summary: `Train ${name} for ${sensor}, ${settings.preset} preset`,
    attributes: { sensor },
  } as const;
  return (await runToEnd<TrainResult>(caller, store, launch, pool)).result;
}

export async function runRadianceTraining(
  caller: Caller,
  job: RadianceTrainJob,
  pool: Pool | undefined,
): Promise<TrainResult> {
  const {
    product,
    period,
    settings: { sensor, store },
  } = job;
  const launch = {
    type: 'trainOnRadiances',
    name: `train/${product}/${sensor}`,
    identity: identityOf(job),
    input: job,
    summary: `Train ${product} for ${sensor} on ${period.name}`,
    attributes: { sensor },
  } as const;
  return (await runToEnd<TrainResult>(caller, store, launch, pool)).result;
}
