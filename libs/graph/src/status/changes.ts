// How a source's files differ from those that a product was made of.
import { basename } from 'node:path';
import type { GranuleReport } from '@nearblue/jobs';
import { daysIn } from '@nearblue/core/periods';
import type { Files } from '@nearblue/publish';
import { countOf } from '@nearblue/core/text';
import type { Cause, Staleness } from './causes';
import { rangeIn } from './job';

export type Used = GranuleReport['used'][number];

/** A refined file has its near-real-time forerunner's name, less that word. */
const nameOf = ({ file }: { file: string }) => basename(file).replace('.NRT.', '.');

/** By the best witness that both have. */
function isSame(before: Used, now: Used): boolean {
  if (before.sha256 && now.sha256) return before.sha256 === now.sha256;
  if (before.checksum && now.checksum) return before.checksum === now.checksum;
  return before.size === now.size && before.revision === now.revision && before.nrt === now.nrt;
}

export const someOf = (count: number, { file }: { file: string }) =>
  count > 1 ? `${basename(file)} and ${(count - 1).toLocaleString('en')} more` : basename(file);

export function changesIn(before: Files, now: Pick<Files, 'used' | 'failed'>): Cause[] {
  const known = new Map(before.used.map((one) => [nameOf(one), one]));
  const hashes = new Set(before.used.flatMap(({ sha256 }) => sha256 ?? []));
  const failedBefore = new Set(before.failed.map(nameOf));
  const changed = now.used.filter((one) => {
    const old = known.get(nameOf(one));
    return old
      ? !isSame(old, one)
      : !hashes.has(one.sha256 ?? '') && !failedBefore.has(nameOf(one));
  });
  const kinds = {
    'new granules': changed.filter((one) => !known.has(nameOf(one))),
    'revised granules': changed.filter((one) => known.has(nameOf(one))),
    'failed granules': now.failed.filter(
      (one) => !failedBefore.has(nameOf(one)) && !known.has(nameOf(one)),
    ),
  };
  return (Object.keys(kinds) as (keyof typeof kinds)[])
    .filter((kind) => kinds[kind].length > 0)
    .map((kind) => ({
      kind,
      detail: someOf(kinds[kind].length, kinds[kind][0]),
      needsSource: true,
    }));
}

/**
 * People delete granules once they are composited. That makes no product stale, but one that was
 * made again would be the poorer. Files of another kind may take the place of those that are gone.
 */
export function lossesIn(before: Files, now: Pick<Files, 'used'>, byName: boolean): Staleness {
  const names = new Set(now.used.flatMap((one) => [nameOf(one), one.sha256 ?? []].flat()));
  const daysOf = ({ days }: Used) => daysIn(rangeIn(days));
  const covered = new Set(now.used.flatMap(daysOf));
  const gone = before.used
    .filter((one) => !names.has(nameOf(one)) && !names.has(one.sha256 ?? ''))
    .filter((one) => byName || daysOf(one).some((day) => !covered.has(day)));
  if (gone.length === 0) return { causes: [], notes: [] };
  const obstacle = `its source now lacks ${countOf(gone.length, 'file')} that it was made of (${someOf(gone.length, gone[0])})`;
  return { causes: [], notes: [obstacle], obstacle };
}
