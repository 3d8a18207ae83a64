import { basename } from 'node:path';
import { isOldName, newestVersionFirst, resolutionOf } from '@nearblue/satellite/granules';
import type { Axis, Resolution } from '@nearblue/core/grid';
import { identityOf } from '@nearblue/jobs';
import { lengthOf, overlaps, type Interval } from '@nearblue/core/periods';
import type { Candidate } from './candidates';

/** The files that together give one look at the ocean: one granule, or a mapped file for each band. */
export interface SceneFiles {
  files: Candidate[];
  /** Further files that repeat a band of `files`. */
  repeats: Candidate[];
  variables: Set<string>;
}

function byName(a: Candidate, b: Candidate): number {
  const [one, other] = [basename(a.path), basename(b.path)];
  const older = Number(isOldName(one)) - Number(isOldName(other));
  return older || one.length - other.length || (a.path < b.path ? -1 : 1);
}

export function groupScenes(
  candidates: readonly Candidate[],
  wanted: (variable: string) => boolean,
): SceneFiles[] {
  const looks = new Map<string, SceneFiles>();
  for (const candidate of candidates.toSorted(byName)) {
    const { header } = candidate;
    const id =
      header.level === 'l3m'
        ? JSON.stringify([
            header.days,
            header.lat,
            header.lon,
            header.nrt,
            header.processingVersion,
          ])
        : candidate.path;
    const look = looks.get(id) ?? { files: [], repeats: [], variables: new Set() };
    looks.set(id, look);
    const added = header.variables.filter((name) => wanted(name) && !look.variables.has(name));
    (added.length > 0 ? look.files : look.repeats).push(candidate);
    for (const name of added) look.variables.add(name);
  }
  return [...looks.values()];
}

/** Cell edges of an axis, pulled in a little so that neighbouring subsets do not overlap. */
function extent({ first, step, length }: Axis): [number, number] {
  const ends = [first - 0.4 * step, first + (length - 0.6) * step];
  return [Math.min(...ends), Math.max(...ends)];
}

const meet = ([a0, a1]: readonly number[], [b0, b1]: readonly number[], turns = [0]) =>
  turns.some((turn) => a0 <= b1 + turn && b0 + turn <= a1);
const ROUND_THE_GLOBE = [-360, 0, 360];

/** Consecutive granules touch at their ends. Two versions of one share most of their time. */
function sameTime(a: Interval, b: Interval): boolean {
  const shared = Math.min(a.endMs, b.endMs) - Math.max(a.startMs, b.startMs);
  return (
    Math.abs(a.startMs - b.startMs) <= 2000 ||
    shared >= Math.min(a.endMs - a.startMs, b.endMs - b.startMs) / 2
  );
}

/** Whether using both files would count some observations twice. */
export function repeats(a: Candidate, b: Candidate): boolean {
  if (a.header.level === 'l2' && b.header.level === 'l2') {
    if (
      !sameTime(a.header.scans, b.header.scans) ||
      !sameTime(a.header.coverage, b.header.coverage)
    )
      return false;
    const [one, other] = [a.footprint, b.footprint];
    return !one || !other || meet([one.west, one.east], [other.west, other.east], ROUND_THE_GLOBE);
  }
  if (!overlaps(a.header.days, b.header.days)) return false;
  if (a.header.level !== 'l3m' || b.header.level !== 'l3m') return true;
  return (
    meet(extent(a.header.lat), extent(b.header.lat)) &&
    meet(extent(a.header.lon), extent(b.header.lon), ROUND_THE_GLOBE)
  );
}

let collator: Intl.Collator | undefined;
const newestFirst = (a: string, b: string) =>
  a === b ? 0 : (collator ??= new Intl.Collator('en', { numeric: true })).compare(b, a);

/**
 * Orders looks: refined before NRT, then the longer span, the newer reprocessing, the resolution
 * that was asked for, the larger file and the later file.
 */
export function preference(
  resolution: Resolution | undefined,
): (a: SceneFiles, b: SceneFiles) => number {
  const fits = ({ header }: Candidate) => Number(resolutionOf(header) === resolution);
  return ({ files: [a] }, { files: [b] }) =>
    Number(a.header.nrt) - Number(b.header.nrt) ||
    lengthOf(b.header.days) - lengthOf(a.header.days) ||
    newestVersionFirst(a.header.processingVersion, b.header.processingVersion) ||
    fits(b) - fits(a) ||
    b.header.size - a.header.size ||
    newestFirst(a.header.created, b.header.created) ||
    byName(a, b);
}

/** Why one file gives way to another. */
export function repeatReason(dropped: Candidate, kept: Candidate): string {
  if (dropped.header.nrt && !kept.header.nrt)
    return `an NRT duplicate of the refined ${kept.path}, which is used instead.`;
  if (identityOf(dropped.file) === identityOf(kept.file))
    return `a duplicate of ${kept.path}, which is counted once.`;
  return `a duplicate: it covers the same observations as ${kept.path}, which is used instead.`;
}
