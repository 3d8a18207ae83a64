import { EARTHDATA, type GranuleReport, type PeriodJob } from '@nearblue/jobs';
import { extentOf, formatRange, nameRange, overlaps } from '@nearblue/core/periods';
import { holdsSubject, type Entry } from './candidates';

/** Which filter emptied the search, and what the source has instead. */
function whyEmpty(entries: readonly Entry[], job: PeriodJob): string {
  const { source, sensor, level } = job.settings;
  const headers = entries.flatMap(({ header }) => header ?? []);
  if (entries.length === 0)
    return `${source} is empty. Give --source a folder with OBPG NetCDF files.`;
  if (headers.length === 0)
    return `${source} holds no readable OBPG granule. Give --source a folder with Level-2 or Level-3 NetCDF files.`;
  const own = headers.filter((header) => header.sensor === sensor);
  if (own.length === 0) {
    return `${source} holds no ${sensor} granule, only ${[...new Set(headers.map((header) => header.sensor))].join(', ')}. Check --sensor.`;
  }
  const holding = own.filter((header) => holdsSubject(header, job));
  const inPeriod = own.filter(({ days }) => overlaps(days, extentOf(job.period)));
  if (
    holding.length === 0 ||
    (inPeriod.length > 0 && !inPeriod.some((header) => holdsSubject(header, job)))
  ) {
    const held = [
      ...new Set((inPeriod.length > 0 ? inPeriod : own).flatMap(({ variables }) => variables)),
    ];
    return (
      `${source} holds no ${job.subject.variable ?? 'reflectance (Rrs)'} for ${sensor} in ${job.period.name}. ` +
      `Name what it has with --variables: ${held.slice(0, 25).join(', ')}${held.length > 25 ? ' and more' : ''}.`
    );
  }
  const spans = [...new Set(holding.map(({ days }) => nameRange(days)))].sort();
  const [first, last] = [
    holding.reduce((day, { days }) => Math.min(day, days.first), Infinity),
    holding.reduce((day, { days }) => Math.max(day, days.last), -Infinity),
  ];
  const [asked, dates] = [job.period.name, formatRange(extentOf(job.period))];
  return (
    `${source} holds no usable ${sensor} ${level ? `${level} ` : ''}granule for ${asked}${asked === dates ? '' : ` (${dates})`}. ` +
    `Its granules cover ${spans.length <= 4 ? spans.join(', ') : formatRange({ first, last })}. Check --period${level ? ' and --level' : ''}.`
  );
}

/** Why nothing may be published from these granules, if that is so. */
export function refusalFor(
  { used, failed }: GranuleReport,
  entries: readonly Entry[],
  job: PeriodJob,
): string | undefined {
  const tried = used.length + failed.length;
  if (tried === 0) return whyEmpty(entries, job);
  const { maxFailedShare } = job.settings;
  if (used.length > 0 && failed.length / tried <= maxFailedShare) return undefined;
  const remedy =
    job.settings.source === EARTHDATA ? 'Run again to try them once more' : 'Replace them';
  const percent = (share: number) => `${Number((100 * share).toFixed(1))}%`;
  return (
    `${failed.length} of ${tried} granules for ${job.period.name} failed (${percent(failed.length / tried)}; the limit is ` +
    `${percent(maxFailedShare)}), so nothing was published. ${remedy}${used.length > 0 ? ', or raise --max-failed' : ''}.`
  );
}
