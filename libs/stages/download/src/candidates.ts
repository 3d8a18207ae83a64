import { basename } from 'node:path';
import {
  dataDays,
  parseName,
  stepsOf,
  type Footprint,
  type GranuleHeader,
} from '@nearblue/satellite/granules';
import type { AtStep, Level, PeriodJob, Scene, SourceFile, Verdict } from '@nearblue/jobs';
import {
  contains,
  lengthOf,
  nameRange,
  overlaps,
  type DayRange,
  type Period,
} from '@nearblue/core/periods';
import { findSensor, isBand, SENSOR_IDS, sensorMarkedIn } from '@nearblue/sensors';
import type { Inspection } from './inspect';

type Part = Pick<Scene, 'days' | 'longitudes'>;

/** A file of a source, and what is known of it. */
export interface Entry extends Inspection {
  path: string;
  /** Of a file in a folder. */
  size?: number;
  /** Set once it can be a composite's input. */
  file?: SourceFile;
  /** For a swath that has not been opened, in place of its footprint. */
  parts?: Part[];
}

/** A readable granule, or one time step of it, of the right sensor, period and variable, with the parts of it in the period. */
export interface Candidate extends Entry, AtStep {
  header: GranuleHeader;
  file: SourceFile;
  parts: Part[];
}

export interface Sorted {
  candidates: Candidate[];
  failed: (Verdict & { level?: Level })[];
  skipped: Verdict[];
}

const touches = ({ ranges }: Period, days: DayRange, margin: number) =>
  ranges.some(({ first, last }) => overlaps({ first: first - margin, last: last + margin }, days));

/** A swath's data day is at most two days from its UTC date. */
export const MOST_DAYS_OFF = 2;
const marginOf = (level: Level) => (level === 'l2' ? MOST_DAYS_OFF : 0);

/** Tells which variables a job composites. */
export const wantedBy =
  ({ subject }: PeriodJob) =>
  (name: string) =>
    subject.variable ? name === subject.variable : isBand(name);

export function holdsSubject({ variables }: GranuleHeader, job: PeriodJob): boolean {
  return variables.some(wantedBy(job));
}

/** Whether a granule is of a level, if one is given, and short enough for the job's retrieval. */
export function isEligible(
  { header }: Candidate,
  level: Level | undefined,
  { settings }: PeriodJob,
): boolean {
  return (
    header.level === (level ?? header.level) &&
    (settings.retrievePer === 'period' || lengthOf(header.days) === 1)
  );
}

export function mayBelong(header: GranuleHeader, job: PeriodJob): boolean {
  const near = touches(job.period, header.days, marginOf(header.level));
  return header.sensor === job.settings.sensor && near && holdsSubject(header, job);
}

export function partsOf(header: GranuleHeader, footprint?: Footprint): Part[] {
  if (header.level !== 'l2' || !footprint) return [{ days: header.days }];
  const { startMs } = header.scans;
  const { negative, positive } = dataDays(
    startMs,
    findSensor(header.sensor).crossingHour(startMs),
    footprint,
  );
  const on = (day: number) => ({ first: day, last: day });
  if (negative === positive) return [{ days: on(negative) }];
  return [
    { days: on(negative), longitudes: 'negative' },
    { days: on(positive), longitudes: 'positive' },
  ];
}

/** An unreadable file has only its name to say whether this run needed it. */
export function mayBeNeeded(path: string, { settings, period }: PeriodJob): boolean {
  const claims = parseName(basename(path));
  if (!claims) return (sensorMarkedIn([basename(path)])?.id ?? settings.sensor) === settings.sensor;
  return (
    claims.sensor === settings.sensor && touches(period, claims.days, claims.level === 'l2' ? 1 : 0)
  );
}

/** A reason that concerns only one of a file's time steps says which. */
export const verdictOn = (
  { path, header, step }: Pick<Candidate, 'path' | 'header' | 'step'>,
  reason: string,
): Verdict => ({
  file: path,
  reason: step === undefined ? reason : `its map of ${nameRange(header.days)}: ${reason}`,
});

function sortGranule(
  granule: Omit<Candidate, 'parts'> & Entry,
  { period }: PeriodJob,
  rejection: string | undefined,
  sorted: Sorted,
): void {
  const { header, footprint } = granule;
  const parts = (granule.parts ?? partsOf(header, footprint)).filter(({ days }) =>
    period.ranges.some((range) => contains(range, days)),
  );
  const skip = (reason: string) => sorted.skipped.push(verdictOn(granule, reason));
  if (header.climatology) {
    skip('a climatology. Use daily, monthly or seasonal files with --climatology.');
  } else if (parts.length === 0) {
    if (header.level !== 'l2')
      skip(`it covers ${nameRange(header.days)}, which reaches outside ${period.name}.`);
  } else if (rejection) {
    sorted.failed.push({ ...verdictOn(granule, rejection), level: header.level });
  } else {
    sorted.candidates.push({ ...granule, parts });
  }
}

/** Sorts a source's files. Sound granules of other days or other variables go unmentioned. */
export function sortEntries(
  entries: readonly Entry[],
  job: PeriodJob,
  rejections: ReadonlyMap<string, string>,
): Sorted {
  const sorted: Sorted = { candidates: [], failed: [], skipped: [] };
  for (const entry of entries) {
    const { path: file, header, sha256, problem } = entry;
    const skip = (reason: string) => sorted.skipped.push({ file, reason });
    if (problem && mayBeNeeded(file, job)) {
      sorted.failed.push({ file, reason: problem, level: parseName(basename(file))?.level });
    } else if (problem) {
      skip(`by its name not part of this run, but ${problem}`);
    } else if (entry.foreign) {
      skip('NetCDF, but not an OBPG Level-2 or Level-3 file.');
    } else if (header && header.sensor !== job.settings.sensor) {
      const advice = SENSOR_IDS.includes(header.sensor)
        ? ` Process it with --sensor ${header.sensor}.`
        : '';
      skip(`from another sensor: ${header.sensor}, not ${job.settings.sensor}.${advice}`);
    } else if (header && entry.file) {
      const rejection = rejections.get(sha256 ?? '');
      for (const step of stepsOf(header).filter((one) => mayBelong(one.header, job)))
        sortGranule({ ...entry, ...step, file: entry.file }, job, rejection, sorted);
    }
  }
  return sorted;
}
