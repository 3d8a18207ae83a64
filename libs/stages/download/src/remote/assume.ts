// A plan must be made before its granules are downloaded. So it takes each to be what its name and
// its listing say, and otherwise like one sample of its family. Each is checked when it arrives.
import {
  CUBES,
  daysOfComposite,
  possibleDataDays,
  type GranuleHeader,
  type NameClaims,
  type PublishedName,
} from '@nearblue/satellite/granules';
import { GLOBAL_ROWS } from '@nearblue/core/grid';
import { EARTHDATA, type Assumption, type PeriodJob, type RemoteFile } from '@nearblue/jobs';
import { batchOf, contains, DAY_MS, type Day, type DayRange } from '@nearblue/core/periods';
import { bandName, findSensor, isBand, suiteMayHold } from '@nearblue/sensors';
import { keyOf } from '@nearblue/store';
import { partsOf, type Entry } from '../candidates';
import type { Inspection } from '../inspect';
import type { Remote } from './listing';

const REFLECTANCE_SUITES = ['OC', 'RRS', 'AOP', 'OC_AOP'];
/** Shorter than any swath, and long enough to tell a twin from a neighbour. */
const SHORTEST_SWATH_MS = 60_000;

type Named = Remote & { claims: NameClaims };

/** The one variable that a name promises. A cube holds many. */
export const variableIn = (published?: PublishedName) =>
  CUBES.includes(published?.product ?? '') ? undefined : published?.product;

/** Files that differ only in their dates, their span and their band. */
export function familyOf({ claims, published, version, origin }: Remote): string {
  const { product = '', ...rest } = published ?? {};
  return keyOf({
    ...rest,
    origin,
    version,
    level: claims?.level,
    nrt: claims?.nrt,
    product: isBand(product) ? 'band' : product,
  });
}

const globalAxis = (edge: number, step: number, span: number) => ({
  first: edge + step / 2,
  step,
  length: Math.round(span / Math.abs(step)),
});

export const mayBeUnfinished = ({ nrt, days }: NameClaims) => nrt && days.last > days.first;

function layoutOf(
  { claims, published, time, revisedAt }: Named,
  job: PeriodJob,
  sample?: GranuleHeader,
) {
  const { level, days } = claims;
  const rows = GLOBAL_ROWS[findSensor(job.settings.sensor).resolution];
  const soFar = daysOfComposite(days, { nrt: claims.nrt, created: revisedAt }, time);
  if (level === 'l3b')
    return { level, ...soFar, rows: sample?.level === level ? sample.rows : rows };
  if (level === 'l3m') {
    const step = published?.grid?.stepDeg ?? 180 / rows;
    const { lat, lon } =
      sample?.level === level
        ? sample
        : { lat: globalAxis(90, -step, 180), lon: globalAxis(-180, step, 360) };
    return { level, ...soFar, lat, lon };
  }
  const startMs = time?.startMs ?? claims.startMs ?? days.first * DAY_MS;
  const scans = { startMs, endMs: Math.max(time?.endMs ?? 0, startMs + SHORTEST_SWATH_MS) };
  return { level, days, scans, coverage: scans };
}

export const promisesEveryBand = ({ published }: Remote) =>
  !variableIn(published) && REFLECTANCE_SUITES.includes(published?.suite ?? 'OC');

/** Until there is a sample, a file is given the benefit of the doubt. */
function variablesOf(
  remote: Remote,
  { settings, subject }: PeriodJob,
  sample?: GranuleHeader,
): string[] {
  const named = variableIn(remote.published);
  if (named) return [named];
  if (sample) return sample.variables;
  const [sensor, suite] = [findSensor(settings.sensor), remote.published?.suite ?? ''];
  // At Earthdata, the collection was chosen for the variable.
  const chosen = settings.source === EARTHDATA;
  if (subject.variable && (chosen || suiteMayHold(sensor, suite, subject.variable)))
    return [subject.variable];
  return promisesEveryBand(remote) ? sensor.bandsNm.map(bandName) : [];
}

function shapeOf(header: GranuleHeader): string {
  const { sensor, level, simulated, climatology } = header;
  return keyOf({
    sensor,
    level,
    simulated,
    climatology,
    days: level === 'l2' ? undefined : (header.unfinished ?? header.days),
    steps: header.steps,
    grid: header.level === 'l3m' ? [header.lat, header.lon] : undefined,
  });
}

const only = (day: Day): DayRange => ({ first: day, last: day });

/** A swath's likeliest day in the period, and the run of days that are summed with that one. */
function placeSwath(startMs: number, { outline }: Remote, { settings, period }: PeriodJob) {
  const days = possibleDataDays(
    startMs,
    findSensor(settings.sensor).crossingHour(startMs),
    outline,
  );
  const rangeOf = (day: Day) => period.ranges.find((range) => contains(range, only(day)));
  const day = [...days.filter((one) => one === Math.floor(startMs / DAY_MS)), ...days].find(
    rangeOf,
  );
  const range = day === undefined ? undefined : rangeOf(day);
  if (day === undefined || !range) return { parts: [], unsure: false };
  const batch = settings.retrievePer === 'day' ? only(day) : batchOf(day);
  const within = {
    first: Math.max(batch.first, range.first),
    last: Math.min(batch.last, range.last),
  };
  return {
    parts: [{ days: only(day) }],
    within,
    unsure: !days.every((one) => contains(within, only(one))),
  };
}

/** A granule as it is assumed to be. It is `unsure` if only the file can say in which batch it belongs, or which days it has. */
export function assume(
  remote: Remote,
  job: PeriodJob,
  sample?: GranuleHeader,
): { entry: Entry; unsure: boolean } {
  const { file, claims, published, problem } = remote;
  if (!claims || problem) return { entry: { path: file.path, problem }, unsure: false };
  const named = { ...remote, claims };
  const header: GranuleHeader = {
    ...layoutOf(named, job, sample),
    variables: variablesOf(named, job, sample),
    quantities: sample?.quantities ?? {},
    size: 0,
    sensor: claims.sensor ?? file.name.split('.')[0],
    nrt: claims.nrt,
    climatology: claims.climatology,
    simulated: sample?.simulated ?? false,
    processingVersion: remote.version || (published?.version ?? ''),
    created: remote.revisedAt,
  };
  const {
    parts,
    within,
    unsure = mayBeUnfinished(claims),
  } = header.level === 'l2' ? placeSwath(header.scans.startMs, remote, job) : {};
  const assumed = { shape: shapeOf(header), variable: variableIn(published), within };
  return { entry: { path: file.path, header, parts, file: { ...file, assumed } }, unsure };
}

/** A granule that has been opened. It keeps its listed version, by which a map's bands find each other. */
export function asFound({ file, published }: Remote, findings: Inspection, assumed: Entry): Entry {
  const { header } = findings;
  const listed = published && assumed.header;
  return {
    ...findings,
    path: file.path,
    file,
    header:
      header && listed
        ? { ...header, nrt: listed.nrt, processingVersion: listed.processingVersion }
        : header,
  };
}

function bearsOut(
  { header, footprint }: Inspection,
  { shape, variable, within }: Assumption,
  variables: readonly string[],
): boolean {
  if (!header || shapeOf(header) !== shape) return false;
  const holdsAll = (variable ? [variable] : variables).every((name) =>
    header.variables.includes(name),
  );
  return (
    holdsAll && (!within || partsOf(header, footprint).every(({ days }) => contains(within, days)))
  );
}

/** Whether a download is sound, and is what its plan took it for. */
export function isAsPlanned(
  findings: Inspection,
  { assumed }: RemoteFile,
  variables: readonly string[],
): boolean {
  return assumed ? bearsOut(findings, assumed, variables) : findings.header !== undefined;
}
