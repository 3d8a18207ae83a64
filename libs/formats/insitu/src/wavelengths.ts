// Reflectance that no name says is reflectance: bare wavelengths as headers, or down the first column.
import { mostly } from './columns';
import { OTHER_SPECTRA, WORDS } from './known-names';
import { columnFor, isAnyOf, plainName, wordsOf, type Meaning } from './names';
import { numberReader } from './numbers';
import type { Row } from './raw';
import { IMPLAUSIBLE_RRS, isPerSteradian } from './units';

const BARE = /^(?:x|nm|wl|wvl|λ|lambda|wavelength|band)?_?(\d{3,4}(?:[.,]\d+)?)(?:_?nm)?$/;
const RANGE_NM = [250, 2500];
const VISIBLE_NM = [400, 700];
/** Identifiers such as 401, 402 and 403 lie closer together than a spectrum's bands. */
const LEAST_SPAN_NM = 100;

const within = (nm: number, [least, most]: readonly number[]) => nm >= least && nm <= most;

/** The wavelength that each text is, or NaN. All are NaN unless together they make a spectrum. */
export function wavelengthsIn(texts: readonly string[]): number[] {
  const found = texts.map((text) => {
    const nm = /\d{3}/.test(text)
      ? Number(BARE.exec(plainName(text).key)?.[1].replace(',', '.'))
      : NaN;
    return within(nm, RANGE_NM) && !text.startsWith('-') ? nm : NaN;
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
    mostly(values, (value) => value !== undefined && Math.abs(value) <= IMPLAUSIBLE_RRS)
  );
}

export const isBlueOrGreen = (nm: number) => within(nm, [400, 600]);

/** Where a table has wavelengths down one column and a spectrum in each of the next, that column. Otherwise -1. */
export function wavelengthAxis(
  names: readonly string[],
  meanings: readonly Meaning[],
  rows: readonly Row[],
  units: readonly (string | undefined)[] = [],
): number {
  const named = columnFor(meanings, 'wavelength');
  const axis = Math.max(0, named);
  const labels = rows.map(({ cells }) => cells[axis]);
  const bandsNm = wavelengthsIn(labels);
  const isStation = (name: string, column: number) =>
    // Beside B, A is a station and not absorption.
    (name === 'A' && names.includes('B')) ||
    (!meanings[column].role &&
      !meanings[column].quantity &&
      isPerSteradian(units[column] ?? meanings[column].units) &&
      !wordsOf(name).some(
        (word) =>
          isAnyOf(word, OTHER_SPECTRA) || (isAnyOf(word, WORDS.statistic) && word !== 'mean'),
      ));
  const isAxis =
    named >= 0 || /^(band|)$/i.test(names[0]) || labels.some((label) => /^lat/i.test(label));
  const fits =
    isAxis &&
    names.every((name, column) =>
      column < axis ? !name : column === axis || isStation(name, column),
    ) &&
    couldBeRrs(
      rows.flatMap(({ cells }, row) => (isBlueOrGreen(bandsNm[row]) ? cells.slice(axis + 1) : [])),
    );
  return fits ? axis : -1;
}
