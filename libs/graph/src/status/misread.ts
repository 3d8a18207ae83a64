// Products whose files are unchanged, but which today's readers and rules would not make of them.
import { basename } from 'node:path';
import type { Entry } from '@nearblue/download';
import type { GranuleReport } from '@nearblue/jobs';
import { nameRange } from '@nearblue/core/periods';
import type { Cause } from './causes';
import type { Used } from './changes';

/** A source's files by name, so that a folder may move. */
export type FilesByName = ReadonlyMap<string, readonly Entry[]>;

export function filesByName(entries: readonly Entry[]): FilesByName {
  const byName = new Map<string, Entry[]>();
  for (const entry of entries)
    byName.set(basename(entry.path), [...(byName.get(basename(entry.path)) ?? []), entry]);
  return byName;
}

/** Why each of the files that were used is left out now, though the source still has it. */
export function noLongerTaken(
  before: readonly Used[],
  now: GranuleReport,
  byName: FilesByName,
): Map<Used, string> {
  const taken = new Set(now.used.map(({ file }) => file));
  const failed = new Set(now.failed.map(({ file }) => file));
  const skipped = new Map(now.skipped.map(({ file, reason }) => [file, reason]));
  const reasons = new Map<Used, string>();
  for (const one of before) {
    const copies = (byName.get(basename(one.file)) ?? []).filter(({ sha256, size, file }) =>
      sha256 && one.sha256 ? sha256 === one.sha256 : (size ?? file?.size) === one.size,
    );
    if (copies.some(({ path }) => taken.has(path))) continue;
    for (const { path, header, problem, sha256 } of copies) {
      // One that has been damaged since, or has lost another band's file, was read rightly.
      if (problem && sha256) reasons.set(one, problem);
      else if (header && !failed.has(path))
        reasons.set(
          one,
          skipped.get(path) ??
            (header.level === 'l2'
              ? 'its data day is in another period.'
              : `it covers ${nameRange(header.days)}.`),
        );
    }
  }
  return reasons;
}

function differenceIn(before: Used, now?: Used): string | undefined {
  if (now?.undeclaredFill && !before.undeclaredFill)
    return `holds ${now.undeclaredFill}, which was taken for data`;
  if (now && now.days !== before.days) return `was taken for ${before.days}, and is of ${now.days}`;
  return undefined;
}

/** For a product whose batches have other keys today, with the same settings. */
export function misreadIn(
  before: readonly Used[],
  now: readonly Used[],
  leftOut: ReadonlyMap<Used, string>,
): Cause[] {
  const byChecksum = new Map(now.flatMap((one) => (one.sha256 ? [[one.sha256, one]] : [])));
  const twinOf = ({ sha256 = '' }: Used) => byChecksum.get(sha256);
  const details = before.flatMap((one) => {
    const reason = leftOut.get(one)?.replace(/\.$/, '');
    const detail = reason ? `is no longer used: ${reason}` : differenceIn(one, twinOf(one));
    return detail ? `${basename(one.file)} ${detail}` : [];
  });
  if (before.length === now.length && before.length > 0 && before.every(twinOf))
    details.push('the same granules now give other sums');
  return details.slice(0, 1).map((detail) => ({ kind: 'algorithm', detail, needsSource: true }));
}
