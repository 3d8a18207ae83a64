// Which columns give a row's position.
import { mostly, type Columns } from './columns';
import { LOOSE_NAMES, WORDS } from './known-names';
import { columnFor, columnsFor, hasAnyOf, isAnyOf, RANK, SIDES, wordsOf } from './names';
import { numberReader, withoutPartUnit } from './numbers';

export type Axis = 'lat' | 'lon';

/** The positive hemisphere's letter, then the other's. */
export const SIGNS = { lat: 'NS', lon: 'EW' } as const;
/** The most that a box's side is taken to lie from its centre. */
const BOX_DEG = 5;

/** The columns of a latitude or a longitude. One that is absent is -1. */
export interface Coordinate {
  degrees: number;
  minutes: number;
  seconds: number;
  hemisphere: number;
  /** Whether the header says that the values count south or west. */
  reversed: boolean;
  /** What degrees and minutes are multiplied by to give NMEA's ddmm.mmm, if they are packed into one number. */
  packing?: number;
}

export type Position = Record<Axis, Coordinate>;

export const columnsIn = ({ degrees, minutes, seconds, hemisphere }: Coordinate) =>
  [degrees, minutes, seconds, hemisphere].filter((column) => column >= 0);

/** 1 or -1, for a cell such as `W`, `South` or `NW`. */
export function signOfHemisphere(cell: string, axis: Axis): number | undefined {
  const word = /^[NS][EW]$/i.test(cell)
    ? cell[axis === 'lat' ? 0 : 1]
    : cell.replace(/^°|(ern)?\.?$/gi, '');
  const side = SIDES[axis].findIndex((list) => list.includes(word.toLowerCase()));
  return side < 0 ? undefined : 1 - 2 * side;
}

/** The one hemisphere that a header names. "E/W" and "negative west" describe signed values, and name none. */
function sideNamedIn(header: string, axis: Axis): number | undefined {
  const words = wordsOf(header.replace(/\bo(?=[NSEW]\b)/, ''));
  const has = hasAnyOf(words);
  const sexagesimal = has(WORDS.degrees) && has(WORDS.minutes) && /\bs\b/.test(header);
  const [positive, negative] = SIDES[axis].map(has);
  if (positive === negative || sexagesimal || /neg|minus|[ (,;=[][-−]\S|[-−][)\]]/i.test(header))
    return undefined;
  return positive ? 1 : -1;
}

/** Whether a column's name or units give only minutes, or only seconds. */
function isPart({ headerOf }: Columns, column: number, part: 'minutes' | 'seconds'): boolean {
  const header = headerOf(column);
  const words = wordsOf(header.replace(/\(['′]\)/, ' min').replace(/\(("|''|″)\)/, ' sec'));
  const has = hasAnyOf(words);
  return has(WORDS[part]) && !has(WORDS.degrees);
}

const holdsHemispheres = ({ cellsOf }: Columns, column: number, axis: Axis) =>
  cellsOf(column).length > 0 &&
  mostly(cellsOf(column), (cell) => signOfHemisphere(cell, axis) !== undefined);

function degreesColumn(columns: Columns, axis: Axis): number {
  const { meanings, headerOf } = columns;
  const named = columnsFor(meanings, axis).filter((one) => !holdsHemispheres(columns, one, axis));
  // A west and an east longitude are the sides of a box.
  const sides = new Set(named.map((column) => sideNamedIn(headerOf(column), axis)));
  const isBound = (column: number) =>
    meanings[column].rank >= RANK.compound &&
    sides.has(1) &&
    sides.has(-1) &&
    sideNamedIn(headerOf(column), axis) !== undefined &&
    !columns.numbersOf(column).every(Number.isInteger);
  const usable = named.filter((column) => !isBound(column));
  const isWhole = (column: number) =>
    meanings[column].rank === RANK.chosen ||
    !(isPart(columns, column, 'minutes') || isPart(columns, column, 'seconds'));
  return usable.find(isWhole) ?? usable.at(0) ?? -1;
}

/** Whether `lat_min` and `lon_min` are minima: there is a maximum, or each lies just below its coordinate. */
function hasBounds({ meanings, names, numbersOf }: Columns): boolean {
  const isMaximum = (words: readonly string[]) =>
    words.some((word) => isAnyOf(word, WORDS.lat, WORDS.lon)) &&
    words.some((word) => word.startsWith('max'));
  const liesBelow = (axis: Axis) => {
    const [whole, least] = [columnFor(meanings, axis), columnFor(meanings, `${axis}Minutes`)];
    if (whole < 0 || least < 0) return [];
    const degrees = numbersOf(whole);
    const isNear = (value: number, row: number) =>
      value <= degrees[row] && value >= degrees[row] - BOX_DEG;
    return (
      !wordsOf(names[whole]).some((word) => WORDS.degrees.includes(word)) &&
      numbersOf(least).every(isNear)
    );
  };
  const below = [liesBelow('lat'), liesBelow('lon')].flat();
  return names.map(wordsOf).some(isMaximum) || (below.length > 0 && below.every(Boolean));
}

/** The minutes that go with whole degrees, or the seconds with whole minutes. */
function partColumn(columns: Columns, axis: Axis, part: 'minutes' | 'seconds', of: number): number {
  const { meanings, keyOf, cellsOf, isStatistic } = columns;
  if (of < 0) return -1;
  const named = columnsFor(meanings, part === 'minutes' ? `${axis}Minutes` : `${axis}Seconds`);
  if (meanings[named[0]]?.rank === RANK.chosen) return named[0];
  const read = numberReader();
  const isWhole = (cell: string) =>
    Number.isInteger(read(withoutPartUnit(cell).replace(/[°'′"_ NSEW]+$/, '')));
  if (!mostly(cellsOf(of), isWhole)) return -1;
  const next = of + 1;
  const follows =
    next < meanings.length &&
    !isStatistic(next + 1) &&
    wordsOf(keyOf(next)).every((word) =>
      isAnyOf(word, WORDS[axis], WORDS[part], WORDS.neutral, ['s']),
    ) &&
    (isPart(columns, next, part) || (part === 'seconds' && /(^|_)s$/.test(keyOf(next))));
  const candidates = [
    ...named,
    ...columnsFor(meanings, axis).filter(
      (column) => column !== of && isPart(columns, column, part),
    ),
    ...(follows ? [next] : []),
  ];
  // A number that cannot be read must flag its row, and not leave whole degrees.
  const fits = (column: number) =>
    !(/(^|_|lat|lon)min$/.test(keyOf(column)) && hasBounds(columns)) &&
    cellsOf(column).some((cell) => /\d/.test(cell));
  return candidates.find(fits) ?? -1;
}

function hemisphereColumn(columns: Columns, axis: Axis, parts: readonly number[]): number {
  const { meanings, keyOf } = columns;
  if (parts.length === 0) return -1;
  const named = columnsFor(meanings, `${axis}Hemisphere`);
  if (meanings[named[0]]?.rank === RANK.chosen) return named[0];
  const isLoose = (column: number) =>
    wordsOf(keyOf(column)).some((word) => LOOSE_NAMES.hemisphere.includes(word));
  const isUnspecific = (column: number) =>
    wordsOf(keyOf(column)).every(
      (word) => isAnyOf(word, WORDS.hemisphere, WORDS[axis]) || /^\d$/.test(word),
    );
  const candidates = [
    ...named,
    ...columnsFor(meanings, axis),
    ...[Math.max(...parts) + 1, Math.min(...parts) - 1].filter(isUnspecific),
    ...[...meanings.keys()].filter(isLoose),
  ];
  return candidates.find((column) => holdsHemispheres(columns, column, axis)) ?? -1;
}

function coordinateOf(columns: Columns, axis: Axis): Coordinate {
  const degrees = degreesColumn(columns, axis);
  const minutes = partColumn(columns, axis, 'minutes', degrees);
  const seconds = partColumn(columns, axis, 'seconds', minutes);
  const parts = [degrees, minutes, seconds].filter((column) => column >= 0);
  const reversed = parts.some(
    (column) =>
      sideNamedIn(columns.headerOf(column), axis) === -1 &&
      !(
        column === seconds &&
        /(^|_)s$/.test(columns.keyOf(column)) &&
        !/sec/i.test(columns.names[column])
      ),
  );
  return {
    degrees,
    minutes,
    seconds,
    hemisphere: hemisphereColumn(columns, axis, parts),
    reversed,
  };
}

/** NMEA's form is known by its header, or by its digits beside a hemisphere. */
function packingOf({ headerOf, cellsOf }: Columns, { degrees, minutes, hemisphere }: Coordinate) {
  if (degrees < 0 || minutes >= 0) return undefined;
  const [header, cells] = [headerOf(degrees), cellsOf(degrees)];
  if (/\bd+\.mm(?!\.?ss)/i.test(header)) return 100;
  const isDeclared =
    /nmea|ddmm(?!\.?ss)/i.test(header) && cells.some((cell) => /^-?\d{3}/.test(cell));
  const isShown = (cell: string) =>
    /^\d{4,5}[.,]\d/.test(cell) && (hemisphere >= 0 || /[NSEW]$/.test(cell));
  return isDeclared || (cells.length > 0 && mostly(cells, isShown)) ? 1 : undefined;
}

export function positionOf(columns: Columns): Position {
  const [lat, lon] = [coordinateOf(columns, 'lat'), coordinateOf(columns, 'lon')];
  // A `min` after just one of the two coordinates is a minimum.
  for (const [one, other] of [
    [lat, lon],
    [lon, lat],
  ]) {
    const isBare =
      columns.keyOf(one.minutes) === 'min' && columns.meanings[one.minutes].rank !== RANK.chosen;
    if (isBare && other.degrees >= 0 && other.minutes < 0) one.minutes = one.seconds = -1;
  }
  // Whatever their names, letters after both coordinates are their hemispheres.
  const [afterLat, afterLon] = [lat, lon].map((one) => Math.max(...columnsIn(one)) + 1);
  if (
    lat.hemisphere < 0 &&
    lon.hemisphere < 0 &&
    holdsHemispheres(columns, afterLat, 'lat') &&
    holdsHemispheres(columns, afterLon, 'lon')
  )
    [lat.hemisphere, lon.hemisphere] = [afterLat, afterLon];
  // Near the equator or Greenwich, one of the two has lost its leading zeros.
  const packing = packingOf(columns, lat) ?? packingOf(columns, lon);
  return { lat: { ...lat, packing }, lon: { ...lon, packing } };
}
