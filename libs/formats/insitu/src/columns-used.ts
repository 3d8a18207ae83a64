// Which columns were taken for time, position and reflectance, in words.
import type { Layout } from './layout';
import { columnsIn } from './position-columns';
import type { TimeRole } from './time-columns';
import { formatZone, parseZone } from './zones';

/** Each is left out where the table has none. */
export type ColumnsUsed = Partial<Record<'time' | 'position' | 'reflectance', string>>;

const EXAMPLES = {
  time: '--column time=NAME',
  position: '--column lat=NAME --column lon=NAME',
  reflectance: '--column Rrs_443=NAME',
};

function timeUsed({ time, names, askedZone }: Layout): string | undefined {
  const { columns, clock, otherClock } = time;
  const complete = (...roles: TimeRole[]) => roles.every((role) => columns[role] >= 0) && roles;
  const date = time.clockHasDate
    ? []
    : complete('date') ||
      complete('year', 'month', 'day') ||
      complete('year', 'dayOfYear') ||
      complete('time');
  if (!date) return undefined;
  const ofDay: TimeRole[] =
    clock >= 0 && clock === columns.hour ? ['minute', 'second', 'amPm'] : ['amPm'];
  const used = [...date.map((role) => columns[role]), clock, ...ofDay.map((role) => columns[role])];
  const listed = [...new Set(used)].flatMap((column) => names[column] ?? []).join(' + ');
  const stated = time.zone === undefined ? undefined : parseZone(time.zone);
  const zone =
    stated ?? (columns.zone >= 0 ? undefined : (askedZone ?? (time.zone ? undefined : 0)));
  const where =
    time.isZoned || clock < 0
      ? ''
      : zone !== undefined
        ? ` in ${formatZone(zone)}`
        : columns.zone >= 0
          ? ` in the zone that ${names[columns.zone]} gives`
          : ' in an unknown zone';
  const dated =
    otherClock && otherClock.column >= 0 ? `, dated by ${names[otherClock.column]}` : '';
  return listed + where + dated;
}

function reflectanceUsed({ measurements, names }: Layout): string | undefined {
  const [field, satellite] = ['Rrs_', 'sat_Rrs_'].map((start) =>
    measurements.filter(({ name }) => name.startsWith(start)),
  );
  const bands = (field.length > 0 ? field : satellite).map(({ column, over }) =>
    over === undefined ? names[column] : `${names[column]}/${names[over]}`,
  );
  if (bands.length <= 3) return bands.join(', ') || undefined;
  return `${bands[0]} to ${bands[bands.length - 1]} (${bands.length} bands)`;
}

export function columnsUsed(layout: Layout): ColumnsUsed {
  const { position, names } = layout;
  const [lat, lon] = [position.lat, position.lon].map(
    (coordinate) =>
      columnsIn(coordinate)
        .map((column) => names[column])
        .join(' + ') + (coordinate.packing ? ' as degrees and minutes' : ''),
  );
  return {
    time: timeUsed(layout),
    position: position.lat.degrees >= 0 && position.lon.degrees >= 0 ? `${lat}, ${lon}` : undefined,
    reflectance: reflectanceUsed(layout),
  };
}

/** One line for those that were found, and a warning for each of the `wanted` that was not. */
export function describeColumns(
  used: ColumnsUsed,
  wanted: readonly (keyof ColumnsUsed)[] = ['time', 'position', 'reflectance'],
): { line?: string; warnings: string[] } {
  const found = wanted.flatMap((what) => (used[what] ? `${what} from ${used[what]}` : []));
  return {
    line: found.length > 0 ? `${found.join('; ')}.` : undefined,
    warnings: wanted.flatMap((what) =>
      used[what] ? [] : `no ${what} was found. If a column holds it, add ${EXAMPLES[what]}.`,
    ),
  };
}
