import { REFLECTANCE } from '@nearblue/products';
import { isNumbered, newestVersionFirst } from '@nearblue/satellite/granules';
import {
  identityOf,
  LEVEL_NAMES,
  LEVELS,
  type GranuleReport,
  type Level,
  type PeriodJob,
  type Scene,
  type SourceFile,
} from '@nearblue/jobs';
import { dayCountOf, daysIn, lengthOf } from '@nearblue/core/periods';
import { bandName, bandWavelengthNm, findSensor, matchBands } from '@nearblue/sensors';
import { isEligible, verdictOn, wantedBy, type Candidate, type Sorted } from './candidates';
import { chooseScenes, listOf } from './choose-scenes';
import { groupScenes, preference, type SceneFiles } from './group-scenes';
import { provenanceOf, undeclaredFillIn, warnOfFill, type FillOf } from './provenance';

/** The granules that a composite is made of. */
export interface Selection {
  level: Level;
  variables: string[];
  scenes: Scene[];
  used: Candidate[];
  report: GranuleReport;
}

/** Levels repeat each other's data, and so do daily and monthly maps, which have no weights to mix by. */
export function kindOf({ header }: Candidate): string {
  const days = lengthOf(header.unfinished ?? header.days);
  if (header.level !== 'l3m') return LEVEL_NAMES[header.level];
  const spans = { daily: 1, '8-day': 8, monthly: 31, '32-day': 32, seasonal: 92 };
  return `${Object.entries(spans).find(([, longest]) => days <= longest)?.[0] ?? 'annual'} ${LEVEL_NAMES.l3m}`;
}

export function daysCovered(candidates: readonly Candidate[]): number {
  return new Set(candidates.flatMap(({ parts }) => parts.flatMap(({ days }) => daysIn(days)))).size;
}

/** The newest reprocessing that some files have for all their days. Near-real-time files have none. */
function versionOf(candidates: readonly Candidate[]): string {
  const byDay = new Map<number, string>();
  for (const { header } of candidates) {
    const [version, known] = [
      header.nrt ? '' : header.processingVersion,
      byDay.get(header.days.first),
    ];
    if (known === undefined || newestVersionFirst(version, known) < 0)
      byDay.set(header.days.first, version);
  }
  return [...byDay.values()].sort(newestVersionFirst).at(-1) ?? '';
}

function newerFirst(...kinds: [Candidate[], Candidate[]]): number {
  const [a, b] = kinds.map(versionOf);
  return isNumbered(a) && isNumbered(b) ? newestVersionFirst(a, b) : 0;
}

/** The kind of file that covers most days. In a tie, the newer reprocessing, then the one with more of NASA's own weighting. */
function chooseKind(candidates: readonly Candidate[]): Candidate[] {
  const kinds = [...new Set(candidates.map(kindOf))].map((kind) =>
    candidates.filter((other) => kindOf(other) === kind),
  );
  const ranked = kinds.sort(
    (a, b) =>
      daysCovered(b) - daysCovered(a) ||
      newerFirst(a, b) ||
      LEVELS.indexOf(a[0].header.level) - LEVELS.indexOf(b[0].header.level) ||
      lengthOf(b[0].header.days) - lengthOf(a[0].header.days),
  );
  return ranked.at(0) ?? [];
}

/**
 * The bands that retrievals use, and every other band that most looks have. A band that no look has
 * is insisted on only if something is to be retrieved.
 */
function chooseBands(looks: readonly SceneFiles[], job: PeriodJob, notes: string[]): string[] {
  const sensor = findSensor(job.settings.sensor);
  const holders = new Map<string, number>();
  for (const name of looks.flatMap(({ variables }) => [...variables]))
    holders.set(name, (holders.get(name) ?? 0) + 1);
  const all = [...holders.keys()];
  const common = all.filter((name) => (holders.get(name) ?? 0) > looks.length / 2);
  const [usual, any] = [matchBands(sensor, common), matchBands(sensor, all)];
  const needed = sensor.bandsNm.map((nm, b) => usual[b] ?? any[b] ?? bandName(nm));
  const retrieving = job.subject.products.some((name) => name !== REFLECTANCE);
  const bands = new Set([...common, ...needed.filter((name) => retrieving || holders.has(name))]);
  const absent = needed.filter((name) => !bands.has(name));
  if (absent.length > 0 && looks.length > 0) {
    notes.push(
      `Missing band: neither ${looks[0].files[0].path} nor any other granule has ${listOf(absent)}, so nothing can be retrieved from this composite.`,
    );
  }
  const rare = all.filter((name) => !bands.has(name));
  if (rare.length > 0)
    notes.push(`Left out ${listOf(rare)}, which half of the granules or more lack.`);
  return [...bands].sort((a, b) => bandWavelengthNm(a) - bandWavelengthNm(b));
}

const byIdentity = (a: SourceFile, b: SourceFile) => (identityOf(a) < identityOf(b) ? -1 : 1);

/** In an order that depends on the contents alone, so that sums come out the same wherever files lie. */
function scenesOf(looks: readonly SceneFiles[], fillOf: FillOf): Scene[] {
  const scenes = looks.flatMap((look) => {
    const files = look.files.map(({ file, step }) => ({ ...file, step })).sort(byIdentity);
    const undeclaredFill = look.files.some(fillOf) || undefined;
    return look.files[0].parts.map((part) => ({ files, ...part, undeclaredFill }));
  });
  return scenes.sort((a, b) => a.days.first - b.days.first || byIdentity(a.files[0], b.files[0]));
}

/** Chooses among a period's granules so that no observation counts twice and no band is missing. */
export function selectGranules(sorted: Sorted, job: PeriodJob): Selection {
  const { settings, period, subject } = job;
  const eligible = sorted.candidates.filter((one) => isEligible(one, settings.level, job));
  const chosen = chooseKind(eligible);
  const level = chosen.at(0)?.header.level ?? settings.level;
  const report: GranuleReport = { used: [], failed: [], skipped: [...sorted.skipped], notes: [] };
  for (const { file, reason, level: claimed } of sorted.failed) {
    if (claimed && level && claimed !== level)
      report.skipped.push({ file, reason: `of a level that this run does not use, but ${reason}` });
    else report.failed.push({ file, reason });
  }
  const inUse = new Set(chosen);
  const others = sorted.candidates.filter((candidate) => !inUse.has(candidate));
  const why =
    settings.retrievePer === 'day'
      ? '--retrieve-per day needs daily files of one level'
      : 'one composite takes one kind of file (see --level)';
  for (const other of others)
    report.skipped.push(verdictOn(other, `${kindOf(other)}, and ${why}.`));
  if (others.length > 0 && chosen.length > 0)
    report.notes.push(`Using the ${kindOf(chosen[0])} files for ${period.name}.`);

  if (level && level !== 'l2' && (settings.flags || settings.allowFlags.length > 0)) {
    report.notes.push('Level-3 files have no flags, so --flags and --allow-flags change nothing.');
  }

  const looks = groupScenes(chosen, wantedBy(job));
  const variables = subject.variable ? [subject.variable] : chooseBands(looks, job, report.notes);
  const kept = chooseScenes(looks.sort(preference(settings.resolution)), variables, report).map(
    (look) => ({
      ...look,
      files: look.files.filter(({ header }) =>
        header.variables.some((name) => variables.includes(name)),
      ),
    }),
  );
  const used = kept.flatMap(({ files }) => files).sort((a, b) => (a.path < b.path ? -1 : 1));
  const fillOf = undeclaredFillIn(variables, job);
  report.used = provenanceOf(used, fillOf);
  report.notes.push(...warnOfFill(report.used));
  const [covered, days] = [daysCovered(used), dayCountOf(period)];
  if (covered > 0 && covered < days)
    report.notes.push(`The granules cover ${covered} of the ${days} days of ${period.name}.`);
  return { level: level ?? 'l2', variables, scenes: scenesOf(kept, fillOf), used, report };
}
