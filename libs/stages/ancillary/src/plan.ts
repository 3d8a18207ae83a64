// The atmosphere's part of a period's plan.
import { airBehind, findAirProduct } from '@nearblue/products';
import { InputError } from '@nearblue/core/errors';
import {
  isRemote,
  REPORTS,
  type AirSettings,
  type AirSpan,
  type Downloads,
  type PeriodJob,
} from '@nearblue/jobs';
import { lengthOf } from '@nearblue/core/periods';
import { keyOf, putRecord, type Store } from '@nearblue/store';
import type { Caller } from '@nearblue/transfer';
import { fieldsKey, type Unread } from './extract';
import { AIR_PLANS, spanJobKey, spanKey, spansFor, type SpanJob } from './spans';
import { holds } from './supply';
import { surveyAir, type Found } from './survey';
import { gapsIn, lackOf, reportOn, tooManyFailed } from './verdict';

/** Each span of each product is an activity, and so many keep a period's history within Temporal's limits. */
const MAX_SPANS = 1200;

export interface AirPlan {
  settings: AirSettings;
  found: Found[];
  spans: SpanJob[];
  /** The store's key for the report on each file. */
  report: string;
  refusal?: string;
}

/** Files to read come first, and the period is then planned again. `downloads` is for a dry run. */
export interface AirWork {
  unread?: { key: string; files: number };
  spans: string[];
  downloads?: string;
}

async function saved(store: Store, folder: string, record: object): Promise<string> {
  const key = `${folder}/${keyOf(record)}.json`;
  await putRecord(store, key, record);
  return key;
}

/** Nothing, if no product of the job takes the atmosphere. */
export async function planAir(
  store: Store,
  job: PeriodJob,
  caller: Caller,
): Promise<AirPlan | undefined> {
  const { air: settings, retrievePer, maxFailedShare } = job.settings;
  const products = airBehind(job.subject.products);
  if (!settings || products.length === 0) return undefined;
  const days = job.period.ranges.reduce((sum, range) => sum + lengthOf(range), 0);
  const most = retrievePer === 'day' ? MAX_SPANS : 10 * MAX_SPANS;
  if (days > most)
    throw new InputError(
      `${job.period.name} has ${days} days, and the limit with the atmosphere is ${most}. Shorten --period.`,
    );
  const inputs = products.flatMap((product) => product.inputs);
  const found = await surveyAir(store, job, settings, inputs, caller);
  const files = found.flatMap(({ file }) => file ?? []);
  const spans = products.flatMap((product) =>
    spansFor(product, job.period.ranges, retrievePer === 'day', files, settings.assumed),
  );
  const used = new Map(spans.flatMap((span) => span.files.map((file) => [file.id, file])));
  const report = reportOn(found, new Set(used.keys()));
  // Until a file is read, it may be just what is lacking, or make up for those that failed.
  const unread = found.filter(({ reading }) => !reading);
  const refusal =
    (unread.every(({ listing }) => listing.inputs && listing.days)
      ? lackOf(files, job, settings, inputs)
      : undefined) ?? (unread.length === 0 ? tooManyFailed(report, maxFailedShare) : undefined);
  if (!refusal) report.notes.push(...gapsIn([...used.values()], job, settings, inputs));
  return { settings, found, spans, refusal, report: await saved(store, REPORTS, report) };
}

export const spansIn = ({ spans }: AirPlan): AirSpan[] =>
  spans.map(({ key, product, days }) => ({ key, product, days }));

/** The files whose fields some spans need, and the store has lost. */
async function lostFiles(store: Store, spans: readonly SpanJob[]): Promise<Set<string>> {
  const needed = new Map(
    spans.flatMap(({ product, files }) =>
      findAirProduct(product).inputs.flatMap((input) =>
        files
          .filter((file) => holds(file, input))
          .map(({ id }) => [fieldsKey(id, input), id] as const),
      ),
    ),
  );
  const lost = new Set<string>();
  for (const [key, id] of needed) if (!(await store.has(key))) lost.add(id);
  return lost;
}

/** What is left to do before some products can be made. */
export async function airWorkLeft(
  store: Store,
  { settings: air, found, spans }: AirPlan,
  products: readonly string[],
  { dryRun, keepGranules: keep = false }: PeriodJob['settings'],
): Promise<AirWork> {
  const steps = airBehind(products).map(({ name }) => name);
  const pending: SpanJob[] = [];
  for (const span of spans)
    if (steps.includes(span.product) && !(await store.has(spanKey(span)))) pending.push(span);
  const lost = await lostFiles(store, pending);
  const listings = found
    .filter(({ reading, file }) => !reading || (file && lost.has(file.id)))
    .map(({ listing }) => listing);
  if (dryRun && air.earthdata) {
    const files = listings.map(({ file }) => file).filter(isRemote);
    const downloads: Downloads = { files: files.map(({ path, size }) => ({ file: path, size })) };
    return { spans: [], downloads: await saved(store, REPORTS, downloads) };
  }
  if (listings.length > 0) {
    const unread: Unread = { air, keep, listings };
    return {
      spans: [],
      unread: { key: await saved(store, AIR_PLANS, unread), files: listings.length },
    };
  }
  for (const span of pending) await putRecord(store, spanJobKey(span), span);
  return { spans: pending.map(({ key }) => key) };
}
