// What kind of stations a table holds.
import { sampleAt } from '@nearblue/science/optics';
import {
  numbersIn,
  spectraIn,
  splitName,
  textsIn,
  textsOf,
  type Column,
  type Frame,
} from './frame';
import { plainName } from './names';
import { numberReader } from './numbers';
import { SUN_ZENITH } from './standard';

/** A measurement stands for a band this near. */
export const SAME_BAND_NM = 2;

export const isMatchups = (frame: Frame) =>
  frame.some(({ name }) => name === 'matchup_status') ||
  (spectraIn(frame, 'Rrs').bandsNm.length > 0 && spectraIn(frame, 'sat_Rrs').bandsNm.length > 0);

export const isSimulated = (frame: Frame) =>
  frame.some(
    ({ name }) =>
      /^(sat_)?simulated$/i.test(name) &&
      textsIn(frame, name).some((text) => /^(1|true|yes)$/i.test(text)),
  );

/** The stations' measurements of a variable such as `Kd_380` or `chlor_a`. Filter pads give aph as ap less ad. */
export function measuredIn(frame: Frame, variable: string): ArrayLike<number> {
  const [quantity, nm] = splitName(variable);
  if (!(nm > 0)) {
    const column = frame.find(({ name }) => name.toLowerCase() === variable.toLowerCase());
    return numbersIn(frame, column?.name ?? variable);
  }
  const sampled = (name: string) => sampleAt(spectraIn(frame, name), nm, SAME_BAND_NM);
  if (quantity !== 'aph') return sampled(quantity);
  const [ap, ad] = [sampled('ap'), sampled('ad')];
  return sampled('aph').map((aph, row) => (Number.isNaN(aph) ? ap[row] - ad[row] : aph));
}

/** A column's numbers. A cell that is none is infinite. */
export function numbersOf(column: Column): ArrayLike<number> {
  if (column.type !== 'text') return column.cells;
  const read = numberReader();
  return Float64Array.from(column.cells, (cell) => read(cell) ?? Infinity);
}

/** The first column with one of these plain names. A cell that is no number, or a sun below the horizon, is infinite. */
export function findNumbers(frame: Frame, names: readonly string[]): ArrayLike<number> | undefined {
  const keys = frame.map(({ name }) => plainName(name).key);
  const name = names.find((one) => keys.includes(one));
  if (name === undefined) return undefined;
  const column = frame[keys.indexOf(name)];
  if (column.type === 'text' || name !== 'sza') return numbersOf(column);
  const notes = textsIn(frame, 'row_note');
  return Float64Array.from(column.cells, (sza, row) =>
    notes[row].includes(SUN_ZENITH) ? Infinity : sza,
  );
}

/** The first column with this plain name, as text. */
export function findTexts(frame: Frame, name: string): readonly string[] | undefined {
  const column = frame.find((one) => plainName(one.name).key === name);
  return column && textsOf(column);
}
