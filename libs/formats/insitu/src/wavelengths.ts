// Reflectance that no name says is reflectance: bare wavelengths as headers, or down the first column.
import { mostly } from './columns';
import { OTHER_SPECTRA, WORDS } from './known-names';
import { columnFor, isAnyOf, plainName, readName, wordsOf, type Meaning } from './names';
import { numberReader, plainNumber } from './numbers';
import type { Row } from './raw';
import { IMPLAUSIBLE_RRS, isPerSteradian } from './units';

const BARE = /^(?:x|nm|wl|wvl|λ|lambda|wavelength|band)?_?(\d{3,4}(?:[.,]\d+)?)(?:_?nm)?$/;
const RANGE_NM = [250, 2500];
const VISIBLE_NM = [400, 700];
/** Identifiers such as 401, 402 and 403 lie closer together than a spectrum's bands. */
const LEAST_SPAN_NM = 100;

/** Noise takes Rrs no further below zero, in sr-1. */
const NOISE_RRS = 0.005;

const within = (nm: number, [least, most]: readonly number[]) => nm >= least && nm <= most;

/** The wavelength that each text is, or NaN. All are NaN unless together they make a spectrum. */
export function wavelengthsIn(texts: readonly string[]): number[] {
  const found = texts.map((text) => {
    const named = () => (/\d{3}/.test(text) ? BARE.exec(plainName(text).key)?.[1] : undefined);
    const nm = Number(plainNumber(text) ?? named()?.replace(',', '.'));
    return within(nm, RANGE_NM) ? nm : NaN;
  });
  const visible = found.filter((nm) => within(nm, VISIBLE_NM));
  const isSpectrum =
    new Set(visible).size >= 3 && Math.max(...visible) - Math.min(...visible) >= LEAST_SPAN_NM;
  return isSpectrum ? found : found.fill(NaN);
}

/** Whether cells from the blue and green have the size of Rrs. */
export function couldBeRrs(cells: readonly string[]): boolean {
  const read = numberReader();
  const values = cells.map(read).filter((value) => !Number.isNaN(value) && value !== 0);
  return (
    values.length > 0 &&
    mostly(values, (value) => value !== undefined && value > -NOISE_RRS && value <= IMPLAUSIBLE_RRS)
  );
}

export const isBlueOrGreen = (nm: number) => within(nm, [400, 600]);

/** Where a table's names could be those of stations beside a column of wavelengths, that column. Otherwise -1. */
export function axisAmongStations(
  names: readonly string[],
  meanings: readonly Meaning[],
  units: readonly (string | undefined)[] = [],
): number {
  const axis = Math.max(0, columnFor(meanings, 'wavelength'));
  const isQuantity = (word: string) =>
    word !== 'mean' && isAnyOf(word, OTHER_SPECTRA, WORDS.statistic);
  const isStation = (name: string, column: number) =>
    // Beside B, A is a station and not absorption.
    (name === 'A' && names.includes('B')) ||
    (!meanings[column].role &&
      !meanings[column].quantity &&
      isPerSteradian(units[column] ?? meanings[column].units) &&
      !wordsOf(name).some(isQuantity));
  return names.every((name, column) => column === axis || isStation(name, column)) ? axis : -1;
}

/** The stations' columns beside such an axis. None, unless each that holds numbers could be Rrs. */
export function spectraBeside(
  axis: number,
  names: readonly string[],
  rows: readonly Row[],
): number[] {
  const labels = rows.map(({ cells }) => cells[axis]);
  const isAxis =
    readName(names[axis]).role === 'wavelength' ||
    /^(band|)$/i.test(names[axis]) ||
    labels.some((label) => readName(label).role === 'lat');
  const bandsNm = wavelengthsIn(labels);
  const listed = bandsNm.filter(Number.isFinite);
  if (!isAxis || new Set(listed).size < listed.length) return [];
  const seen = rows.filter((_, row) => isBlueOrGreen(bandsNm[row]));
  const cellsOf = (column: number) => seen.map(({ cells }) => cells[column] ?? '');
  // pandas and R write row numbers first, with no name.
  const others = [...names.keys()].filter(
    (column) => column > axis || (column < axis && names[column]),
  );
  const numeric = others.filter((column) =>
    cellsOf(column).some((cell) => Number(plainNumber(cell))),
  );
  return numeric.length > 0 && numeric.every((column) => couldBeRrs(cellsOf(column))) ? others : [];
}
