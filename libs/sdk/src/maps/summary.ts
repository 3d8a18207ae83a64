import { countOf, formatBytes } from '@nearblue/core/text';
import type {
  Coverage,
  DailyMaps,
  Downloads,
  GranuleReport,
  PeriodResult,
  ProductResult,
  Verdict,
} from '@nearblue/jobs';
import type { FileCounts } from '@nearblue/jobs/api';
import { reads } from '@nearblue/products';
import { requireRecord, type Store } from '@nearblue/store';
import type { Caller, Options } from '../caller';
import { answer, type Outcome } from '../outcome';

const MAX_LINES = 25;

/** What `--json` prints. */
export interface Summary {
  products: (Omit<ProductResult, 'dailyMaps'> & Partial<DailyMaps>)[];
  granules: FileCounts;
  /** The same for the atmosphere's files, where a product takes them. */
  atmosphere?: FileCounts;
  batches: PeriodResult['batches'];
  /** In a dry run from Earthdata or a mirror. */
  downloads?: Downloads & { granules: number; bytes: number };
  /** A line for each stored thing that was found damaged, and what became of it. */
  repairs?: string[];
  errors?: string[];
}

export function sayVerdicts(
  { say }: Pick<Caller, 'say'>,
  fate: string,
  verdicts: readonly Verdict[],
  where: string,
): void {
  for (const { file, reason } of verdicts.slice(0, MAX_LINES)) say(`${fate}: ${file}: ${reason}`);
  if (verdicts.length > MAX_LINES)
    say(`${verdicts.length - MAX_LINES} more ${fate}; they are listed in ${where}`);
}

/** Says what became of the granules, naming each file once however many composites looked at it. */
export async function reportGranules(
  caller: Pick<Caller, 'say' | 'sayOnce'>,
  store: Store,
  reports: readonly (string | undefined)[],
): Promise<FileCounts> {
  const keys = [...new Set(reports.filter((key) => key !== undefined))];
  const used = new Set<string>();
  const failed = new Map<string, Verdict>();
  const skipped = new Map<string, Verdict>();
  const notes = new Set<string>();
  for (const key of keys) {
    const report = await requireRecord<GranuleReport>(store, key);
    for (const { file } of report.used) used.add(file);
    for (const verdict of report.failed) failed.set(verdict.file, verdict);
    for (const verdict of report.skipped) skipped.set(verdict.file, verdict);
    for (const note of report.notes) notes.add(note);
  }
  for (const file of failed.keys()) used.delete(file);
  for (const file of [...used, ...failed.keys()]) skipped.delete(file);
  const where = store.locate(keys.length === 1 ? keys[0] : 'reports');
  for (const note of notes) caller.sayOnce(note);
  sayVerdicts(caller, 'skipped', [...skipped.values()], where);
  sayVerdicts(caller, 'failed', [...failed.values()], where);
  return {
    found: used.size + failed.size + skipped.size,
    used: used.size,
    failed: failed.size,
    skipped: skipped.size,
  };
}

export const totalOf = (files: Downloads['files']) => ({
  granules: files.length,
  bytes: files.reduce((sum, { size }) => sum + size, 0),
  files,
});

async function downloadsOf(
  store: Store,
  results: readonly PeriodResult[],
): Promise<Summary['downloads']> {
  const keys = results.flatMap(({ downloads, airDownloads }) =>
    [downloads ?? [], airDownloads ?? []].flat(),
  );
  if (keys.length === 0) return undefined;
  const files = (
    await Promise.all(keys.map((key) => requireRecord<Downloads>(store, key)))
  ).flatMap((record) => record.files);
  return totalOf(files);
}

export function downloadLines({
  granules,
  bytes,
  files,
}: NonNullable<Summary['downloads']>): string[] {
  const byName = [...files].sort((a, b) => a.file.localeCompare(b.file));
  return [
    `To download: ${countOf(granules, 'granule')}, ${formatBytes(bytes)}`,
    ...byName.slice(0, MAX_LINES).map(({ file, size }) => `  ${file}  ${formatBytes(size)}`),
    ...(granules > MAX_LINES ? [`  and ${granules - MAX_LINES} more, which --json lists`] : []),
  ];
}

const sharesOf = ({ standard, merged }: Coverage) =>
  `${(100 * standard).toFixed(1)}% before and ${(100 * merged).toFixed(1)}% after`;

const withDays = async (store: Store, { dailyMaps, ...product }: ProductResult) => ({
  ...product,
  ...(dailyMaps && (await requireRecord<DailyMaps>(store, dailyMaps))),
});

function summaryLines(
  { products, granules, atmosphere, batches, downloads }: Summary,
  dryRun: boolean,
): string[] {
  if (products.length === 0) return [];
  const lines: string[] = [];
  const counts = ({ found, used, failed, skipped }: FileCounts) =>
    `${found} found, ${used} ${dryRun ? 'to use' : 'used'}, ${failed} failed, ${skipped} skipped`;
  if (granules.found > 0) {
    lines.push(`Granules: ${counts(granules)}`);
    if (batches.built + batches.reused > 0)
      lines.push(
        `Batches of days: ${batches.built} ${dryRun ? 'to sum' : 'summed'}, ${batches.reused} already done`,
      );
  }
  if (atmosphere) lines.push(`Files of the atmosphere: ${counts(atmosphere)}`);
  if (downloads) lines.push(...downloadLines(downloads));
  for (const {
    product,
    period,
    status,
    path,
    picture,
    cells,
    validation,
    days,
    report,
  } of products) {
    lines.push(
      '',
      `${product} ${period}: ${status}${cells === undefined ? '' : `, ${cells.toLocaleString('en')} cells`}`,
    );
    if (status !== 'planned') lines.push(`  Zarr     ${path}`, `  picture  ${picture}`);
    if (days)
      lines.push(`  days     ${countOf(days.length, 'daily map')} beside it, which --json lists`);
    if (report)
      lines.push(
        `  sea seen ${sharesOf(report.coverage)}; on a day, ${sharesOf(report.dailyCoverage)}`,
      );
    if (report && !validation) lines.push(`  report   ${report.html}`);
    if (validation)
      lines.push(
        `  report   ${validation.html} (${validation.matched} of ${countOf(validation.stations, 'station')} matched${validation.mapped ? ' to maps, with no time limit' : ''})`,
      );
  }
  return lines;
}

export async function summarise(
  caller: Pick<Caller, 'say' | 'sayOnce'>,
  store: Store,
  results: readonly PeriodResult[],
): Promise<Summary> {
  const errors = results.flatMap(({ error }) => error ?? []);
  const count = (which: 'built' | 'reused') =>
    results.reduce((sum, { batches }) => sum + batches[which], 0);
  const repairs = [...new Set(results.flatMap((result) => result.repairs ?? []))];
  for (const line of repairs) caller.sayOnce(`warning: ${line}`);
  const ofAtmosphere = results.map(({ airReport }) => airReport);
  return {
    products: await Promise.all(
      results.flatMap(({ products }) => products).map((one) => withDays(store, one)),
    ),
    granules: await reportGranules(
      caller,
      store,
      results.map(({ report }) => report),
    ),
    atmosphere: ofAtmosphere.some(Boolean)
      ? await reportGranules(caller, store, ofAtmosphere)
      : undefined,
    batches: { built: count('built'), reused: count('reused') },
    downloads: await downloadsOf(store, results),
    repairs: repairs.length > 0 ? repairs : undefined,
    errors: errors.length > 0 ? [...new Set(errors.map(({ message }) => message))] : undefined,
  };
}

/** The outcome of a run. */
export async function report<More extends object = object>(
  store: Store,
  results: readonly PeriodResult[],
  options: Options,
  more?: More,
): Promise<Outcome<Summary & More>> {
  const summary = await summarise(options, store, results);
  for (const { product, period } of summary.products.filter(({ cells }) => cells === 0)) {
    options.sayOnce(
      reads([product], 'ancillary')
        ? `warning: ${product} for ${period} has no valid cell. Its flags say why; --assume fills a missing input.`
        : `warning: ${period} has no valid cell. Every pixel was flagged, empty or outside --bbox; --allow-flags lets flagged pixels in.`,
    );
  }
  for (const { product, period } of summary.products.filter(({ superseded }) => superseded))
    options.say(
      `warning: ${product} for ${period} was not published, since a later run or rollback has published another version. To replace that, run this again.`,
    );
  return answer(
    { ...summary, ...(more as More) },
    summaryLines(summary, options.dryRun ?? false),
    summary.errors && {
      messages: summary.errors,
      badInput: results.every(({ error }) => error?.badInput ?? true),
    },
  );
}
