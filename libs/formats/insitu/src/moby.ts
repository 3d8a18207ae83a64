// The band-averaged files of MOBY's gold directory.
import { BadFileError } from '@nearblue/core/errors';
import { solarIrradiance } from '@nearblue/science/optics';
import { DAY_MS } from '@nearblue/core/periods';
import { rowsOf, withoutPadding } from './cells';
import type { Text } from './lines';
import { numberReader } from './numbers';
import { withColumns, type RawTable } from './raw';
import { dayStartMs, formatInstant } from './times';

/** Every file starts with these. Its own names for the position would pass for decimal degrees. */
const LEADING = [
  'Year',
  'JDay',
  'GMTTime',
  'ObsDate',
  'Deploy',
  'Lat_ddmm',
  'Long_ddmm',
  'moby_status',
];
const FIRST_ROW = /^\s*\d{4}\s*,/;

export const isMoby = ({ head }: Text) =>
  [/Xdat:/i, /DscS\s*\d+:/i].every((mark) => head.some((line) => mark.test(line)));

const read = (text: string) => numberReader()(text) ?? NaN;
const asCell = (value: number) =>
  Number.isFinite(value) ? String(Number(value.toPrecision(8))) : '';

/** 20.4858 is 20 degrees and 48.58 minutes. */
function decimalDegrees(packed: number): number {
  const [degrees, minutes] = [Math.trunc(packed), 100 * (packed % 1)];
  return Math.abs(minutes) < 60 ? degrees + minutes / 60 : NaN;
}

/** The column of each wavelength. Where one repeats, the later is the narrow ocean band. */
function bandColumns(preamble: string, names: readonly string[]): [nm: number, column: number][] {
  const columns = new Map<number, number>();
  for (const entry of preamble.split(/DscS/i)) {
    const number = /^\s*(\d+):/.exec(entry)?.[1];
    const nm = Number(/\b(\d{3,4}(?:\.\d+)?) ?nm\b/i.exec(entry)?.[1]);
    const column = Number(number) - 1;
    if (/^Lwn/i.test(names[column] ?? '') && solarIrradiance(nm) > 0) columns.set(nm, column);
  }
  return [...columns].sort(([a], [b]) => a - b);
}

export function openMoby(text: Text): RawTable {
  const { head } = text;
  const mark = head.findIndex((line) => /Xdat:/i.test(line));
  const firstRow = head.findIndex((line, at) => at > mark && FIRST_ROW.test(line));
  const skip = firstRow < 0 ? head.length : firstRow;
  const [preamble, listed] = head.slice(0, skip).join('\n').split(/Xdat:/i);
  const names = withoutPadding(listed.trim().split(/[,\s]+/));
  if (!/^year,jday,gmttime,obsdate,deploy,lat,long?,/i.test(names.join())) {
    throw new BadFileError(
      'its MOBY columns do not start with Year, JDay, GMTTime, ObsDate, Deploy, Lat and Long. Use a band-averaged file from the gold directory.',
    );
  }
  const bands = bandColumns(preamble, names);
  if (bands.length === 0)
    throw new BadFileError(
      'no reflectance columns: it is a MOBY file with no Lwn bands. Use the lwn2 file of this deployment.',
    );
  const table: RawTable = {
    format: 'moby',
    names: [...LEADING, ...names.slice(LEADING.length)],
    units: [],
    types: LEADING.map((name) => (name === 'ObsDate' ? 'text' : undefined)),
    header: new Map(),
    isUtc: true,
    notes: [
      'Rrs is Lwn over the solar spectrum of Thuillier et al. 2003. Rows with a moby_status of 2 are questionable, and are kept.',
    ],
    rows: () => rowsOf(text, skip, ',', names.length),
  };
  return withColumns(
    table,
    ['date_time', 'lat', 'lon', ...bands.map(([nm]) => `Rrs_${nm}`)],
    (cells) => {
      const [year, day, hour, , , lat, lon] = cells.slice(0, 7).map(read);
      const ms = dayStartMs(year, 1, 1) + (day - 1) * DAY_MS + 1000 * Math.round(3600 * hour);
      return [
        ms > 0 && day >= 1 && day <= 366 && hour >= 0 && hour <= 24 ? formatInstant(ms) : '',
        ...[lat, lon].map((packed) => asCell(decimalDegrees(packed))),
        // The marker for a missing value is not documented, and no radiance is this far below zero.
        ...bands.map(([nm, column]) =>
          read(cells[column]) > -1 ? asCell(read(cells[column]) / solarIrradiance(nm)) : '',
        ),
      ];
    },
  );
}
