// What became of a job's orbits, and whether it may go on.
import type { OrbitListing } from '@nearblue/download';
import { InputError } from '@nearblue/core/errors';
import {
  isRemote,
  type DayRef,
  type GranuleReport,
  type OrbitJob,
  type Verdict,
} from '@nearblue/jobs';
import { filesIn, KEPT } from '@nearblue/satellite/orbits';
import { isoDateAt, type Day } from '@nearblue/core/periods';
import { requireRecord, type Store } from '@nearblue/store';
import { countOf } from '@nearblue/core/text';
import { failuresFolder, loadOrbitPlan, outcomesOn } from './stored';

/** If the first day has so many orbits and none can be read, the fault is not one file's. */
const HOPELESS_ORBITS = 5;

export function requireSuitedModel(
  { simulatedModel, product, settings }: OrbitJob,
  realFile: string,
): void {
  if (simulatedModel)
    throw new InputError(
      `The model ${simulatedModel} was trained on simulated radiances, and ${realFile} is a real granule, so nothing was published. Train one on real orbits with "nearblue train ${product} --sensor ${settings.sensor}", and promote it.`,
    );
}

/** `unreadable` is how many orbits the first day has, if they all failed. */
export async function requireFewFailures(
  store: Store,
  ref: Pick<DayRef, 'plan'>,
  unreadable = 0,
): Promise<void> {
  const { job, orbits, incomplete, failed } = await loadOrbitPlan(store, ref);
  const { maxFailedShare } = job.settings;
  const keys = await store.list(failuresFolder(ref));
  const [count, all] = [incomplete + keys.length, incomplete + orbits];
  const hopeless = count === all || (unreadable >= HOPELESS_ORBITS && maxFailedShare < 1);
  if (count / all <= maxFailedShare && !hopeless) return;
  const { file, reason } =
    keys.length > 0 ? await requireRecord<Verdict>(store, keys[0]) : failed[0];
  const limit = hopeless
    ? 'and none could be read'
    : `and --max-failed allows ${Number((100 * maxFailedShare).toFixed(1))}%`;
  throw new InputError(
    `${count} of ${countOf(all, 'orbit')} for ${job.period.name} failed, ${limit}, so the run stopped. One is ${file}: ${reason}`,
  );
}

export const provenanceOf = (
  { file, startMs, version }: OrbitListing,
  sha256?: string,
): GranuleReport['used'][number] => ({
  file: file.path,
  size: file.size,
  sha256,
  revision: isRemote(file) ? file.revision : undefined,
  days: isoDateAt(startMs),
  nrt: file.path.includes('.NRT.'),
  processingVersion: version,
});

/** The files behind some of a plan's days, and by reason how many of their pixels were kept and left out. */
export async function reportOn(store: Store, plan: string, days: readonly Day[]) {
  const { failed: lacking, skipped, notes } = await loadOrbitPlan(store, { plan });
  const used = new Map<string, GranuleReport['used'][number]>();
  const failed = new Map(lacking.map((verdict) => [verdict.file, verdict]));
  const pixels: Record<string, number> = { [KEPT]: 0 };
  const given = new Set<string>();
  for (const day of days) {
    for (const { planned, reading, failure } of await outcomesOn(store, { plan, day })) {
      if (failure) failed.set(failure.file, failure);
      if (!reading) continue;
      for (const quantity of reading.orbit.given) given.add(quantity);
      for (const [reason, count] of Object.entries(reading.orbit.counts[day] ?? {}))
        pixels[reason] = (pixels[reason] || 0) + count;
      filesIn(planned.files).forEach((listing, i) =>
        used.set(listing.file.path, provenanceOf(listing, reading.sha256s[i])),
      );
    }
  }
  const granules: GranuleReport = {
    used: [...used.values()],
    failed: [...failed.values()],
    skipped,
    notes,
  };
  return { granules, pixels, given: [...given] };
}

/** Such as `no pixel passed the screening (land 12, thick cloud 40)`. */
export function whyNoPixels(pixels: Record<string, number>): string {
  const reasons = Object.entries(pixels).flatMap(([reason, count]) =>
    reason === KEPT ? [] : `${reason} ${count}`,
  );
  return reasons.length > 0
    ? `no pixel passed the screening (${reasons.join(', ')})`
    : 'the orbits have no pixel on those days and within --bbox';
}
