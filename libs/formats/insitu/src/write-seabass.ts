// Frames as SeaBASS. Its header gives the bounds of the rows, so it is made after them.
import {
  lengthOfFrame,
  numbersIn,
  textColumn,
  type Column,
  type Frame,
  type Numbers,
} from './frame';
import { nameGiver, readName } from './names';
import type { RawTable } from './raw';
import { DETECTION_LIMITS, sentinelsOf } from './seabass';
import { ROW_FLAGS } from './standard';
import { formatInstant } from './times';
import { defused, formatCells, joinRows } from './write-text';

const MISSING = '-9999';
const ABOUT = [
  'investigators',
  'affiliations',
  'contact',
  'experiment',
  'cruise',
  'station',
  'documents',
  'calibration_files',
  'data_type',
  'water_depth',
];
const UNITS = new Map([
  ['sr-1', '1/sr'],
  ['m-1', '1/m'],
  ['m^-1', '1/m'],
  ['mg m-3', 'mg/m^3'],
  ['mg m^-3', 'mg/m^3'],
  ['degrees_north', 'degrees'],
  ['degrees_east', 'degrees'],
]);

/** SeaBASS has no quoting, and writes a space as an underscore. */
const plain = (text: string) => defused(text.replace(/[\s,;]+/g, '_').replaceAll('"', "'"));
/** Units have a line of their own. A name with a comment after them stays whole, as that may give its band. */
const withoutUnits = (name: string) =>
  readName(name).units === undefined || /[^\dm][)\]]\s*[([]/.test(name)
    ? name
    : name.replace(/\s*[([][^()[\]]*[)\]]$/, '');
const dateOf = (ms: number) => formatInstant(ms).slice(0, 10).replaceAll('-', '');
const clockOf = (ms: number) => formatInstant(ms).slice(11, -1);

/** A table that spells its times in another way gets the standard time first, and keeps its own columns. */
function withStandardTime(frame: Frame, places: Frame, source: RawTable['header']): Frame {
  const isTimed = ({ name }: Column) => ['date', 'time'].includes(readName(name).role ?? '');
  const hasHours = frame.some(({ name }) => readName(name).role === 'hour');
  if (source.size > 0 || frame === places || !(hasHours || frame.some(isTimed))) return frame;
  const own = frame.map((column) =>
    isTimed(column) ? { ...column, name: `given_${column.name}` } : column,
  );
  return [{ name: 'time', type: 'time', cells: numbersIn(places, 'time') }, ...own];
}

/** A time is two columns there. */
function withTimesSplit(frame: Frame, flags: Numbers): Frame {
  return frame.flatMap((column): Column[] => {
    if (column.type !== 'time') return [column];
    const stem = column.name.replace(/time$/i, '');
    const part = (name: string, units: string, format: (ms: number, row: number) => string) => ({
      ...textColumn(
        stem + name,
        Array.from(column.cells, (ms, row) => (Number.isNaN(ms) ? '' : format(ms, row))),
      ),
      units,
    });
    const clock = (ms: number, row: number) =>
      !stem && flags[row] & ROW_FLAGS.no_time_of_day ? '' : clockOf(ms);
    return [part('date', 'yyyymmdd', dateOf), part('time', 'hh:mm:ss', clock)];
  });
}

export function seabassWriter(source: RawTable['header']) {
  const limits = sentinelsOf(source, DETECTION_LIMITS);
  const bounds = {
    time: [Infinity, -Infinity],
    lat: [Infinity, -Infinity],
    lon: [Infinity, -Infinity],
  };
  let fields: Frame = [];
  const cellsOf = (column: Column) =>
    formatCells(column, plain).map((text, row) => {
      const absent =
        column.type !== 'text' && Number.isNaN(column.cells[row]) && !limits.includes(Number(text));
      return text === '' || absent ? MISSING : text;
    });
  return {
    /** `places` has the rows' standard time and position. */
    rows(frame: Frame, places: Frame): string {
      for (const [name, range] of Object.entries(bounds)) {
        for (const value of numbersIn(places, name)) {
          if (value < range[0]) range[0] = value;
          if (value > range[1]) range[1] = value;
        }
      }
      fields = withTimesSplit(
        withStandardTime(frame, places, source),
        numbersIn(places, 'row_flags'),
      );
      return joinRows(fields.map(cellsOf), lengthOfFrame(frame), ',');
    },
    header(fileName: string, notes: readonly string[]): string {
      const known = (value: number, format: (value: number) => string) =>
        Number.isFinite(value) ? format(value) : 'NA';
      const degrees = (value: number) => known(value, () => `${value}[DEG]`);
      const [start, end] = bounds.time;
      const give = nameGiver([]);
      const entries = {
        ...Object.fromEntries(
          [
            ...ABOUT,
            ...[...DETECTION_LIMITS, 'data_use_warning'].filter((key) => source.has(key)),
          ].map((key) => [key, (source.get(key) ?? 'NA').split(',').map(plain).join()]),
        ),
        data_file_name: plain(fileName),
        start_date: known(start, dateOf),
        end_date: known(end, dateOf),
        start_time: known(start, (ms) => `${clockOf(ms).slice(0, 8)}[GMT]`),
        end_time: known(end, (ms) => `${clockOf(ms).slice(0, 8)}[GMT]`),
        north_latitude: degrees(bounds.lat[1]),
        south_latitude: degrees(bounds.lat[0]),
        east_longitude: degrees(bounds.lon[1]),
        west_longitude: degrees(bounds.lon[0]),
        missing: MISSING,
        delimiter: 'comma',
        fields: fields.map(({ name }) => give(plain(withoutUnits(name)))).join(),
        units: fields.map(({ units = 'none' }) => plain(UNITS.get(units) ?? units)).join(),
      };
      const lines = Object.entries(entries).map(([key, value]) => `/${key}=${value}`);
      return [
        '/begin_header',
        ...lines,
        ...notes.map((note) => `! ${note.replace(/[\s,;]+/g, ' ')}`),
        '/end_header',
        '',
      ].join('\n');
    },
  };
}
