// The jobs that make stale products current, and what they would download.
import pMap from 'p-map';
import type { TaskContext } from '@nearblue/download';
import { messageOf } from '@nearblue/core/errors';
import type { Downloads, PeriodJob } from '@nearblue/jobs';
import { contains, dayCountOf, extentOf } from '@nearblue/core/periods';
import { planPeriod } from '../plan';
import { storedPlans } from '../plans';
import { keyOf, requireRecord, type Store } from '@nearblue/store';
import { merged } from './causes';
import { asDryRun, isDemo } from './job';
import { recordChecks } from './source-checks';
import { contextOf, type Rebuild } from './sources';
import type { Assessment } from './status';

const PLANS_AT_ONCE = 4;

type Stale = Assessment & { subject: Rebuild };

export interface Step {
  job: PeriodJob;
  products: Stale[];
  batches: number;
  downloads: Downloads['files'];
}

export interface RerunPlan {
  steps: Step[];
  /** The stale products that cannot be made again as things are. */
  left: { standing: Assessment; reason: string }[];
}

/** Products that one job can make together. */
function grouped(members: readonly Stale[], also: (one: Stale) => unknown): Stale[][] {
  const groups = new Map<string, Stale[]>();
  for (const one of members) {
    const { settings, period, subject } = one.subject.job;
    const id = keyOf([{ ...settings, air: undefined }, period, subject.variable, also(one)]);
    groups.set(id, [...(groups.get(id) ?? []), one]);
  }
  return [...groups.values()];
}

const versionsOf = (group: readonly Stale[]) =>
  group.map(({ subject: { published } }) => ({ folder: published.folder, key: published.key }));

function jobFor(group: readonly Stale[]): PeriodJob {
  const jobs = group.map(({ subject }) => subject.job);
  const { settings, period, subject } = jobs.find((job) => job.settings.air) ?? jobs[0];
  const products = [...new Set(jobs.flatMap((job) => job.subject.products))];
  const keepsSettings = group.every(({ causes }) =>
    causes.every(({ kind }) => kind !== 'settings'),
  );
  const replacing = { versions: versionsOf(group), keepsSettings };
  return { settings, period, subject: { ...subject, products }, replacing };
}

/** A step, or why it would fail. */
async function tryJob(
  store: Store,
  job: PeriodJob,
  products: Stale[],
  context: TaskContext,
): Promise<Step | string> {
  const dryRun = { ...asDryRun(job), hopeful: true, brief: true };
  const planned = await planPeriod(store, dryRun, context).catch(messageOf);
  if (typeof planned === 'string') return planned;
  const { result } = planned;
  if (result.error) return result.error.message;
  const downloads: Downloads['files'] = [];
  for (const key of [result.downloads, result.airDownloads])
    if (key) downloads.push(...(await requireRecord<Downloads>(store, key)).files);
  return { job, products, batches: result.batches.built, downloads };
}

function obstacleTo({ obstacle, subject }: Stale): string | undefined {
  if (isDemo(subject.job)) return 'the demo made it, so run "nearblue demo" again';
  return (
    obstacle &&
    `${obstacle}. Restore the source or give --source, or make it anew with "nearblue reprocess"`
  );
}

/** A period of radiances makes its own days' maps. */
function lessTheirDays(steps: readonly Step[]): Step[] {
  const periods = steps.filter(({ job }) => job.settings.radiances && dayCountOf(job.period) > 1);
  return steps.filter((step) => {
    const { settings, period } = step.job;
    const whole =
      settings.radiances &&
      dayCountOf(period) === 1 &&
      periods.find(
        ({ job }) =>
          keyOf(job.settings) === keyOf(settings) &&
          job.period.ranges.some((range) => contains(range, extentOf(period))),
      );
    if (whole) whole.products.push(...step.products);
    return !whole;
  });
}

/**
 * What the store alone can mend is made from what it holds. The rest is made from its source, or
 * where that is out of reach, mended as far as the store allows.
 */
export async function planRerun(
  store: Store,
  standings: readonly Assessment[],
): Promise<RerunPlan> {
  const stale = standings.filter(({ causes }) => causes.length > 0);
  const left = stale.flatMap((standing) =>
    standing.subject ? [] : { standing, reason: 'nothing says what it was made of' },
  );
  const known = stale.filter((one): one is Stale => one.subject !== undefined);
  const plans = new Map<string, string>();
  const stored = known.length > 0 ? [...(await storedPlans(store))] : [];
  // The plan with most maps comes last, so that they stay together.
  for (const [plan, { nodes }] of stored.sort(([, a], [, b]) => a.nodes.length - b.nodes.length))
    for (const { key } of nodes) plans.set(key, plan);
  const planOf = ({ subject }: Stale) => plans.get(subject.published.key);

  const isLocal = (one: Stale) => {
    const { subject, settings } = one.subject.job;
    const remote = one.causes.filter(({ needsSource }) => needsSource);
    const onlyFiles = remote.every(({ kind }) => kind.endsWith('granules'));
    const suffices =
      remote.length === 0 || (obstacleTo(one) && onlyFiles && remote.length < one.causes.length);
    return Boolean(suffices && planOf(one) && !subject.variable && !settings.radiances);
  };
  const context = contextOf(store);
  const tryStep = (job: PeriodJob, products: Stale[]) => tryJob(store, job, products, context);
  const steps: Step[] = [];
  const fromSource = known.filter((one) => !isLocal(one));
  const local = await pMap(
    grouped(known.filter(isLocal), planOf),
    async (group) => {
      const job = {
        ...jobFor(group),
        stored: { plan: planOf(group[0]) ?? '', versions: versionsOf(group) },
      };
      return { group, step: await tryStep(job, group) };
    },
    { concurrency: PLANS_AT_ONCE },
  );
  for (const { group, step } of local) {
    if (typeof step === 'string') fromSource.push(...group);
    else steps.push(step);
  }

  left.push(
    ...fromSource.flatMap((standing) => {
      const reason = obstacleTo(standing);
      return reason ? { standing, reason } : [];
    }),
  );
  const groups = grouped(
    fromSource.filter((one) => !obstacleTo(one)),
    ({ subject }) => subject.job.settings.air,
  );
  const remote = await pMap(groups, (group) => tryStep(jobFor(group), group), {
    concurrency: PLANS_AT_ONCE,
  });
  for (const [i, step] of remote.entries()) {
    if (typeof step === 'string')
      left.push(...groups[i].map((standing) => ({ standing, reason: step })));
    else steps.push(step);
  }
  return { steps: lessTheirDays(steps), left };
}

/** A step that has run from its source has just compared its products with it, even if it changed nothing. */
export function recordSteps(store: Store, steps: readonly Step[]): Promise<void> {
  const products = steps.flatMap(({ job, products }) => (job.stored ? [] : products));
  return recordChecks(
    store,
    new Map(products.map(({ subject }) => [subject.published, merged([])])),
  );
}
