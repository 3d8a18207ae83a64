// What kind of stations a table holds.
import { sampleAt } from '@nearblue/optics';
import { numbersIn, spectraIn, splitName, textsIn, type Frame } from './frame';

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
