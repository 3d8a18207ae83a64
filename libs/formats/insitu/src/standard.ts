// Rows to the standard columns, which are the same whatever the format.
import { integerColumn, numberColumn, textColumn, type Frame } from './frame';
import type { Layout, Measurement } from './layout';
import type { Role } from './names';
import { numberReader, parseAngle } from './numbers';
import type { RawTable, Row } from './raw';
import { TIME_ROLES, timeReader } from './row-time';
import { sentinelsOf, DETECTION_LIMITS } from './seabass';
import type { Survey } from './survey';

/** The bits of `row_flags`. They are stored, so they never change. */
export const ROW_FLAGS = {
  /** Its cells do not fit the columns, so it has no values. */
  unreadable: 1,
  /** A cell is not what its column holds, and is left empty. */
  bad_cell: 2,
  /** NOMAD lists this station above. */
  repeat: 4,
  /** Its time is the start of its day. */
  no_time_of_day: 8,
} as const;

export const BAD_ROW = ROW_FLAGS.unreadable | ROW_FLAGS.bad_cell;

/** No optical quantity is this far below zero, so such a value is a sentinel. */
const LEAST_MEASUREMENT = -9;
/** Units such as `deg W`, under which a position is written without its sign. */
const COUNTED_BACKWARDS = { NS: /(^|[°_ ])s(outh)?$/i, EW: /(^|[°_ ])w(est)?$/i };
const MAX_REMEMBERED = 100_000;
const MAX_NOTE_LENGTH = 300;

export const SUN_ZENITH = 'a sun zenith from 0 to';

export const cellReader = ({ header }: RawTable) =>
  numberReader(sentinelsOf(header, ['missing', ...DETECTION_LIMITS]));

const isTotals = ({ cells }: Row) => /^(grand )?(totals?|sum):?$/i.test(cells.find(Boolean) ?? '');

/** Gives a function that turns one pass's batches of rows, in order, into frames. */
export function standardiser(
  file: string,
  table: RawTable,
  layout: Layout,
  survey: Survey,
  lowestSunDeg = 90,
): (rows: readonly Row[]) => Frame {
  const { columnOf, unitsOf, measurements } = layout;
  const read = cellReader(table);
  const timeOf = timeReader(layout, survey, read);
  const firstLines = new Map<string, number>();

  return (rows) => {
    const problems = rows.map((row) => row.problem ?? (isTotals(row) ? 'a row of totals' : ''));
    const textsFor = (role: Role) => rows.map(({ cells }) => cells[columnOf(role)] ?? '');
    const flags = Uint8Array.from(textsFor('flags'), (text, row) =>
      problems[row] ? ROW_FLAGS.unreadable : Number(text),
    );
    const notes = textsFor('note').map((text, row) => problems[row] || text);
    const flag = (row: number, bit: number, note: string) => {
      if (notes[row].length < MAX_NOTE_LENGTH && !notes[row].includes(note))
        notes[row] += (notes[row] && '; ') + note;
      flags[row] |= bit;
    };
    const each = (
      columns: readonly number[],
      what: string,
      parse: (cells: readonly string[], row: number) => number | undefined,
    ) => {
      const values = new Float64Array(rows.length).fill(NaN);
      const present = columns.filter((column) => column >= 0);
      for (let row = 0; row < rows.length && present.length > 0; row++) {
        if (problems[row]) continue;
        const { cells } = rows[row];
        const value = parse(cells, row);
        if (value !== undefined) values[row] = value;
        else
          flag(
            row,
            ROW_FLAGS.bad_cell,
            `${present.map((column) => `${table.names[column]} "${cells[column].slice(0, 40)}"`).join(', ')} is not ${what}`,
          );
      }
      return values;
    };
    const ranged = (role: Role, what: string, least: number, most: number, signs?: 'NS' | 'EW') => {
      const column = columnOf(role);
      const reversed = signs && COUNTED_BACKWARDS[signs].test(unitsOf(column) ?? '');
      return each([column], what, (cells) => {
        const number = read(cells[column]);
        const value =
          number === undefined
            ? signs && parseAngle(cells[column], signs)
            : reversed
              ? -Math.abs(number)
              : number;
        return value === undefined || value < least || value > most ? undefined : value;
      });
    };
    const measure = ({ name, units, column, over = -1, factor }: Measurement) =>
      numberColumn(
        name,
        each([column, over], 'a number', (cells) => {
          const [value, divisor] = [read(cells[column]), over < 0 ? 1 : read(cells[over])];
          if (value === undefined || divisor === undefined) return undefined;
          // Equal Lw and Es are one sentinel twice, whatever it is.
          return value > LEAST_MEASUREMENT && divisor > 0 && (over < 0 || value !== divisor)
            ? (factor * value) / divisor
            : NaN;
        }),
        units,
      );

    const time = each(TIME_ROLES.map(columnOf), 'a time', (cells, row) => {
      const instant = timeOf(cells);
      if (instant && !instant.hasClock) flag(row, ROW_FLAGS.no_time_of_day, 'no time of day');
      return instant?.ms;
    });
    const lat = ranged('lat', 'a latitude', -90, 90, 'NS');
    const lon = ranged('lon', 'a longitude', -180, 360, 'EW').map((east) =>
      east > 180 ? Number((east - 360).toFixed(10)) : east,
    );
    const stations = textsFor('station').map((name) =>
      Number(name) < 0 && Number.isNaN(read(name)) ? '' : name,
    );
    if (table.format === 'nomad') {
      rows.forEach(({ line }, row) => {
        const key = [stations[row], time[row], lat[row], lon[row]].join();
        const first = firstLines.get(key);
        if (first !== undefined) flag(row, ROW_FLAGS.repeat, `repeats line ${first}`);
        else if (firstLines.size < MAX_REMEMBERED && !problems[row]) firstLines.set(key, line);
      });
    }
    return [
      textColumn(
        'source_file',
        rows.map(() => file),
      ),
      integerColumn(
        'source_line',
        Float64Array.from(rows, ({ line }) => line),
      ),
      textColumn('station', stations),
      { name: 'time', type: 'time', cells: time },
      numberColumn('lat', lat, 'degrees_north'),
      numberColumn('lon', lon, 'degrees_east'),
      numberColumn('depth', ranged('depth', 'a depth', -Infinity, Infinity), 'm'),
      numberColumn(
        'sza',
        ranged('sza', `${SUN_ZENITH} ${lowestSunDeg}`, 0, lowestSunDeg),
        'degrees',
      ),
      integerColumn('row_flags', flags),
      textColumn('row_note', notes),
      ...measurements.map(measure),
    ];
  };
}
