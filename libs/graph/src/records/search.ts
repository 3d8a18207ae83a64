// Finds the files of one block of a record's periods.
import { compositeVariables } from '@nearblue/composite';
import { InputError } from '@nearblue/core/errors';
import { calendarOf, DAY_MS, extentOf, type Period } from '@nearblue/core/periods';
import { findGranules, inspectAhead, type TaskContext } from '@nearblue/download';
import {
  REPORTS,
  type Batch,
  type PeriodJob,
  type RecordJob,
  type RecordSpec,
  type Settings,
} from '@nearblue/jobs';
import { isFrom, MAIN_PRODUCT, readsGranules, wantedOf, withInputs } from '@nearblue/products';
import {
  blockCount,
  inBlock,
  periodsOf,
  rangeName,
  readInputs,
  subjectsOf,
  variableIn,
  type BlockInputs,
  type SensorSums,
} from '@nearblue/record';
import { resolutionOf } from '@nearblue/satellite/granules';
import { findSensor } from '@nearblue/sensors';
import { asAbsent, keyOf, type Store } from '@nearblue/store';
import type { Node } from '../node';
import { ancillarySource } from '../sources/ancillary';
import { batchesFor } from '../sources/granules';
import { Refusal } from '../sources/sources';
import { contextOf } from '../status/sources';

export interface Search extends Pick<RecordJob, 'look'>, Pick<PeriodJob, 'replanning'> {
  spec: RecordSpec;
  settings: Settings;
}

function isFlying(sensor: string, period: Period): boolean {
  const [[launch, end = Infinity], { first, last }] = [findSensor(sensor).years, extentOf(period)];
  return calendarOf(last).year >= launch && calendarOf(first).year <= end;
}

/** One for each subject and each sensor whose mission reaches into the period. */
function jobsOf({ spec, settings, replanning }: Search, period: Period) {
  return subjectsOf(spec).flatMap((subject) => {
    const variable = variableIn(subject);
    // A record needs every band, as a retrieval does.
    const made = variable
      ? { products: [], variable }
      : { products: [subject, ...spec.products, MAIN_PRODUCT] };
    return spec.sensors
      .filter((sensor) => isFlying(sensor, period))
      .map((sensor) => {
        const job: PeriodJob = {
          settings: { ...settings, sensor },
          period,
          subject: made,
          replanning,
          brief: true,
        };
        return { subject, job };
      });
  });
}

/** That of the reference's first files, or failing those of any sensor's. */
export async function resolutionFor(store: Store, search: Search, context: TaskContext) {
  const { spec, settings } = search;
  const jobs = periodsOf(spec).flatMap((period) => jobsOf(search, period).map(({ job }) => job));
  if (subjectsOf(spec).length === 0) return '1deg';
  const isReference = (job: PeriodJob) => Number(job.settings.sensor === spec.reference);
  for (const job of jobs.sort((a, b) => isReference(b) - isReference(a))) {
    const first = (await findGranules(store, job, context)).used.at(0);
    if (first) return resolutionOf(first.header);
  }
  throw noFiles(spec, settings.source);
}

export const noFiles = (spec: RecordSpec, source = spec.asked.source) =>
  new InputError(
    `${source} has no usable files of ${spec.sensors.join(', ')} for ${rangeName(spec)}. Check --source, --sensors and --period.`,
  );

/** The periods that a schedule looks at again: the new, the latest two, and those with provisional or failed files. */
function isDue({ periods, sums, refusals }: BlockInputs, period: Period): boolean {
  const { first, last } = extentOf(period);
  const isRecent = 2 * (last + 1) - first + 3 > Date.now() / DAY_MS;
  const isOwn = (one: { period: string }) => one.period === period.name;
  return (
    isRecent ||
    !periods.includes(period.name) ||
    refusals.some(isOwn) ||
    sums.some((one) => isOwn(one) && one.nrt + one.failed > 0)
  );
}

/** What a block's sources hold now. A sensor's period whose files have all gone keeps its sums. */
export async function lookAtBlock(
  store: Store,
  search: Search,
  block: number,
  context: TaskContext,
) {
  const { spec, settings, look, replanning } = search;
  const { level, bbox, flags, allowFlags, atmosphere } = spec.asked;
  const steps = withInputs(wantedOf(spec.products, settings)).filter(isFrom('ancillary'));
  const sameSums = keyOf([spec.resolution, level, bbox, flags, allowFlags]);
  const all = keyOf([
    sameSums,
    spec.sensors,
    subjectsOf(spec),
    steps.map(({ name }) => name),
    atmosphere?.assumed,
  ]);
  const stored = await readInputs(store, spec, block).catch(asAbsent(store));
  const kept = stored?.sameSums === sameSums ? stored : undefined;
  const periods = inBlock(periodsOf(spec), block);
  const inputs: BlockInputs = {
    sameSums,
    search: all,
    periods: periods.map(({ name }) => name),
    sums: [],
    ancillary: [],
    refusals: [],
  };
  const isAsked = (period: Period) =>
    look === 'all' ||
    kept?.search !== all ||
    (look === 'due' ? isDue(kept, period) : !kept.periods.includes(period.name));
  const asked = periods.filter(isAsked);
  await inspectAhead(
    store,
    asked.flatMap((period) => jobsOf(search, period).map(({ job }) => job)),
    context,
  );

  const searches: { job: PeriodJob; batches: Batch[] }[] = [];
  const reports = new Map<string, object>();
  async function sumsOf(subject: string, job: PeriodJob): Promise<SensorSums | undefined> {
    const [selection, { sensor }, period] = [
      await findGranules(store, job, context),
      job.settings,
      job.period.name,
    ];
    const { used, failed } = selection.report;
    if (used.length + failed.length === 0) return undefined;
    if (selection.refusal)
      return void inputs.refusals.push({
        period,
        message: `${sensor}, ${period}: ${selection.refusal}`,
      });
    const { recipe, batches } = batchesFor(job, selection);
    searches.push({ job, batches });
    // What is skipped changes with the source's other files, and says nothing of this period.
    const files = { ...selection.report, skipped: [] };
    const report = `${REPORTS}/${keyOf(files)}.json`;
    reports.set(report, files);
    return {
      ...{ period, subject, sensor, recipe, report, failed: failed.length },
      batches: batches.map(({ key, days }) => ({ key, days })),
      simulated: selection.used.some(({ header }) => header.simulated),
      nrt: used.filter(({ nrt }) => nrt).length,
      attributes:
        job.subject.variable === undefined
          ? undefined
          : compositeVariables(recipe, selection.used[0].header.quantities)[0].attributes,
    };
  }

  const ancillaries: { source: ReturnType<typeof ancillarySource>; spans: Node[] }[] = [];
  async function ancillaryOf(period: Period) {
    const underWay = (extentOf(period).last + 1) * DAY_MS > Date.now();
    const source = ancillarySource(
      store,
      { settings, period, subject: { products: spec.products }, underWay, replanning },
      context,
    );
    const found = await source.find('', steps).catch((error: unknown) => {
      if (!(error instanceof Refusal)) throw error;
      if (error.message)
        inputs.refusals.push({ period: period.name, message: `${period.name}: ${error.message}` });
    });
    if (!found) return undefined;
    ancillaries.push({
      source,
      spans: found.spans.map((span) => ({ ...span, kind: 'span', inputs: [] })),
    });
    const spans = found.spans.map(({ key, product, days }) => ({ key, product, days }));
    return {
      period: period.name,
      spans,
      steps: found.steps,
      simulated: found.simulated,
      report: found.report,
    };
  }

  for (const period of periods) {
    const [isOwn, looks] = [
      (one: { period: string }) => one.period === period.name,
      asked.includes(period),
    ];
    if (!looks) inputs.refusals.push(...(kept?.refusals.filter(isOwn) ?? []));
    for (const { subject, job } of jobsOf(search, period)) {
      const before = kept?.sums.find(
        (one) => isOwn(one) && one.subject === subject && one.sensor === job.settings.sensor,
      );
      inputs.sums.push(
        ...[(looks ? await sumsOf(subject, job) : undefined) ?? before ?? []].flat(),
      );
    }
    const needsAncillary =
      steps.length > 0 &&
      (inputs.sums.some(isOwn) ||
        spec.products.some((name) => !readsGranules({ products: [name] })));
    const before = kept?.search === all ? kept.ancillary.find(isOwn) : undefined;
    inputs.ancillary.push(
      ...[(looks && needsAncillary ? await ancillaryOf(period) : undefined) ?? before ?? []].flat(),
    );
  }
  const batches = searches.flatMap((one) =>
    one.batches.map((batch): Node => ({ ...batch, kind: 'sums', inputs: [] })),
  );
  return {
    inputs,
    stored,
    searches,
    reports,
    ancillaries,
    nodes: [...batches, ...ancillaries.flatMap(({ spans }) => spans)],
  };
}

/** Outside a worker. */
export async function lookAtAll(store: Store, search: Search, inspect?: TaskContext['inspect']) {
  const context = contextOf(store, inspect);
  const found = [];
  for (let block = 0; block < blockCount(search.spec); block++)
    found.push(await lookAtBlock(store, search, block, context));
  return found;
}
