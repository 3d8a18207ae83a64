// Which of NASA's files to download: the archive holds each day many times over.
import type { PeriodJob } from '@nearblue/jobs';
import { GLOBAL_ROWS } from '@nearblue/core/grid';
import { dayCountOf, lengthOf, overlaps, type DayRange } from '@nearblue/core/periods';
import { findSensor, matchBands } from '@nearblue/sensors';
import { wantedBy, type Candidate } from '../candidates';
import { groupScenes, preference } from '../group-scenes';
import { daysCovered, kindOf } from '../select';

interface Score {
  days: number;
  nrtDays: number;
  bytes: number;
}

/** Files that cover days of a period once each. */
interface Cover extends Score {
  chosen: Candidate[];
}

type Span = Cover & { span: DayRange };

/** The best way to cover the days up to some span. */
interface Step extends Score {
  last?: Span;
  before?: Step;
}

/** The cover that one kind of file gives. `files` adds its stand-bys, and what is incomplete. */
export interface Offer extends Cover {
  files: Candidate[];
}

const bytesOf = (files: readonly Candidate[]) =>
  files.reduce((sum, { file }) => sum + file.size, 0);
const better = (a: Score, b: Score) =>
  b.days - a.days || a.nrtDays - b.nrtDays || a.bytes - b.bytes;
const rowsOf = ({ header }: Candidate) =>
  header.level === 'l3m' ? header.lat.length : header.level === 'l3b' ? header.rows : Infinity;

function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item)) ?? [];
    groups.set(keyOf(item), group);
    group.push(item);
  }
  return [...groups.values()];
}

/** For each span of days, the complete set of files that a composite would take. */
function spansOf(files: readonly Candidate[], job: PeriodJob): Span[] {
  const { settings, subject } = job;
  const sensor = findSensor(settings.sensor);
  const complete = groupScenes(files, wantedBy(job))
    .filter(
      ({ variables }) =>
        subject.variable !== undefined || matchBands(sensor, [...variables]).every(Boolean),
    )
    .sort(preference(settings.resolution));
  return groupBy(complete, ({ files: [lead] }) => JSON.stringify(lead.header.days)).map(
    ([{ files: chosen }]) => {
      const { days: span, nrt } = chosen[0].header;
      return {
        span,
        chosen,
        days: lengthOf(span),
        nrtDays: nrt ? lengthOf(span) : 0,
        bytes: bytesOf(chosen),
      };
    },
  );
}

/** The best set of spans that do not overlap: weighted interval scheduling. */
function tile(files: readonly Candidate[], job: PeriodJob): Offer {
  const spans = spansOf(files, job).sort((a, b) => a.span.last - b.span.last);
  const best: Step[] = [{ days: 0, nrtDays: 0, bytes: 0 }];
  spans.forEach((last, i) => {
    let free = i;
    while (free > 0 && spans[free - 1].span.last >= last.span.first) free--;
    const before = best[free];
    const taking = {
      last,
      before,
      days: before.days + last.days,
      nrtDays: before.nrtDays + last.nrtDays,
      bytes: before.bytes + last.bytes,
    };
    best.push(better(taking, best[i]) < 0 ? taking : best[i]);
  });
  const taken: Span[] = [];
  for (let step: Step | undefined = best[spans.length]; step?.last; step = step.before)
    taken.unshift(step.last);
  const fits = ({ header: { days } }: Candidate) =>
    taken.every(
      ({ span }) => !overlaps(span, days) || (span.first === days.first && span.last === days.last),
    );
  const { days, nrtDays, bytes } = best[spans.length];
  return {
    days,
    nrtDays,
    bytes,
    chosen: taken.flatMap(({ chosen }) => chosen),
    files: files.filter(fits),
  };
}

/**
 * The best offer of Level-3 files: most days, then a grid no coarser than the map's, then fewest
 * near-real-time days, then fewest bytes. Maps on the map's own grid are preferred to finer ones.
 */
export function cheapestLevel3(
  candidates: readonly Candidate[],
  job: PeriodJob,
): Offer | undefined {
  const { resolution, sensor } = job.settings;
  const rows = GLOBAL_ROWS[resolution ?? findSensor(sensor).resolution];
  const offers = groupBy(candidates, (one) => `${kindOf(one)} ${rowsOf(one)}`).map((files) => ({
    ...tile(files, job),
    kind: kindOf(files[0]),
    rows: rowsOf(files[0]),
  }));
  const redundant = (offer: (typeof offers)[number]) =>
    offer.rows > rows &&
    offers.some(
      (other) =>
        other.kind === offer.kind &&
        other.rows === rows &&
        other.days >= offer.days &&
        other.nrtDays <= offer.nrtDays,
    );
  const shortfall = (offer: { rows: number }) => Math.max(0, rows - offer.rows);
  return offers
    .filter((offer) => !redundant(offer))
    .sort((a, b) => b.days - a.days || shortfall(a) - shortfall(b) || better(a, b))
    .at(0);
}

export function allSwaths(files: Candidate[]): Offer | undefined {
  const refined = files.filter(({ header }) => !header.nrt);
  const refinedDays = new Set(refined.map(({ parts }) => parts[0].days.first));
  const chosen = files.filter(
    ({ header, parts }) => !header.nrt || !refinedDays.has(parts[0].days.first),
  );
  const days = daysCovered(files);
  return files.length > 0
    ? { files, chosen, days, nrtDays: days - refinedDays.size, bytes: bytesOf(chosen) }
    : undefined;
}

/** Swaths can be a hundred times the bytes, so a day or two more of a period that stays incomplete does not earn them. */
export function preferSwaths(
  swaths: Offer,
  level3: Offer | undefined,
  { period }: PeriodJob,
): boolean {
  if (!level3) return true;
  if (swaths.days === level3.days)
    return swaths.bytes < level3.bytes && swaths.nrtDays <= level3.nrtDays;
  return swaths.days === dayCountOf(period) || swaths.days > 1.1 * level3.days;
}
