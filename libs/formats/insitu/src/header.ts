// The header of CSV and its kin is the line that names most of what a station has.
import { splitLine, withoutPadding, type Delimiter } from './cells';
import { columnNamed, meaningsOf, type ColumnChoice } from './chosen-columns';
import { irradianceBandOf, readName } from './names';
import {
  axisAmongStations,
  couldBeRrs,
  isBlueOrGreen,
  spectraBeside,
  wavelengthsIn,
} from './wavelengths';

/** The search ends once a line that names this many things has had so many rows of numbers below it. */
const SURE_SCORE = 4;
const ROW_OF_NUMBERS = /^(?!#).*?\d[,;|\s]\s*-?\d/;
const ROWS_TO_SEE = 50;

interface Header {
  at: number;
  delimiter: Delimiter;
  names: string[];
  score: number;
}

function isKnown(name: string): boolean {
  if (!/^[a-z#]/i.test(name)) return false;
  const { role, quantity } = readName(name);
  return (role ?? quantity ?? irradianceBandOf(name)) !== undefined;
}

/** NumPy writes its header as a comment. */
const namesIn = (line: string, delimiter: Delimiter) =>
  withoutPadding(splitLine(line.replace(/^#+ +/, ''), delimiter));

/** A row of data may also look like wavelengths, but has no reflectance below it. */
function scoreOf(
  names: readonly string[],
  choices: readonly ColumnChoice[],
  rowsBelow: () => string[][],
): number {
  const chosen = choices.flatMap(({ name }) => names[columnNamed(names, name)] ?? []);
  const bandsNm = wavelengthsIn(names);
  const isSpectrum =
    bandsNm.some(Number.isFinite) &&
    couldBeRrs(rowsBelow().flatMap((cells) => cells.filter((_, at) => isBlueOrGreen(bandsNm[at]))));
  return new Set([...names.filter(isKnown), ...chosen]).size + (isSpectrum ? 2 : 0);
}

function findAcross(
  head: readonly string[],
  delimiters: readonly Delimiter[],
  choices: readonly ColumnChoice[],
): Header | undefined {
  let [best, rowsSeen] = [undefined as Header | undefined, 0];
  for (const [at, line] of head.entries()) {
    if (line.startsWith('!')) continue;
    if (best && best.score >= SURE_SCORE && ROW_OF_NUMBERS.test(line) && ++rowsSeen > ROWS_TO_SEE)
      break;
    const fits = (delimiter: Delimiter) => {
      const { length } = splitLine(line, delimiter);
      return length > 1 && length === splitLine(head.at(at + 1) ?? '', delimiter).length;
    };
    for (const delimiter of delimiters) {
      const names = namesIn(line, delimiter);
      const rowsBelow = () =>
        head.slice(at + 1, at + ROWS_TO_SEE).map((row) => splitLine(row, delimiter));
      // Among words, "a" and "time" mean little.
      const score =
        names.length > 1 ? scoreOf(names, choices, rowsBelow) - (delimiter === ' ' ? 0.5 : 0) : 0;
      if (score < 1 || score <= (best?.score ?? 0)) continue;
      // Names may have spaces in them.
      if (delimiter === ' ' && !fits(' ') && delimiters.some(fits)) continue;
      best = { at, delimiter, names, score };
    }
  }
  return best;
}

/** Wavelengths down the first column, below a header that may have no known name. */
function findAboveWavelengths(
  head: readonly string[],
  delimiters: readonly Delimiter[],
): Header | undefined {
  for (const delimiter of delimiters) {
    const lines = head.map((line) => splitLine(line, delimiter));
    const first = wavelengthsIn(lines.map(([cell]) => cell)).findIndex(Number.isFinite);
    const width = first < 0 ? 0 : withoutPadding(lines[first]).length;
    const at = lines.findIndex((cells) => withoutPadding(cells).length === width);
    if (width < 2 || at >= first) continue;
    const names = withoutPadding(lines[at]);
    const rows = lines.slice(at + 1).map((cells, line) => ({ line, cells }));
    if (
      axisAmongStations(names, meaningsOf(names)) === 0 &&
      spectraBeside(0, names, rows).length > 0
    )
      return { at, delimiter, names, score: 0 };
  }
  return undefined;
}

/** Stations across and variables down: the lines start with the names of bands. */
function findTransposed(
  head: readonly string[],
  delimiters: readonly Delimiter[],
  beating: number,
): Header | undefined {
  for (const delimiter of delimiters.filter((one) => one !== ' ')) {
    const firsts = head.map((line) => line.split(delimiter, 1)[0].replaceAll('"', '').trim());
    const isBand = (name: string) => isKnown(name) && readName(name).nm !== undefined;
    const score = new Set(firsts.filter(isBand)).size;
    if (score < 3 || score <= beating) continue;
    const { length } = splitLine(head[firsts.findIndex(isBand)], delimiter);
    const at = head.findIndex((line) => {
      const cells = splitLine(line, delimiter);
      return cells.length === length && cells[1] !== '';
    });
    if (length > 1 && at >= 0)
      return { at, delimiter, names: withoutPadding(splitLine(head[at], delimiter)), score };
  }
  return undefined;
}

/** `isTransposed` says that the names are those of stations, and the lines start with those of bands. */
export function findHeader(
  head: readonly string[],
  delimiters: readonly Delimiter[],
  choices: readonly ColumnChoice[],
): (Header & { isTransposed?: boolean }) | undefined {
  const across = findAcross(head, delimiters, choices);
  const down = findTransposed(head, delimiters, across?.score ?? 0);
  if (down) return { ...down, isTransposed: true };
  return across && across.score >= SURE_SCORE
    ? across
    : (findAboveWavelengths(head, delimiters) ?? across);
}
