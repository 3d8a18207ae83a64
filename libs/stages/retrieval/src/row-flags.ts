// Why a table's row is empty or doubtful, as bits and in words.
import { findProduct } from '@nearblue/catalogue';
import { BAD_ROW, numbersIn, ROW_FLAGS, textsIn, type Frame } from '@nearblue/insitu';
import { FLAGS, LOW_SCORE, TABLE_FLAGS, type FlagName } from '@nearblue/product';
import type { Estimates } from './spectra';

const LARGE_SHIFT_NM = 5;

/** The flags that products raise, in words. A product may have its own. */
const NOTES: [FlagName, (product: string) => string][] = [
  ['non_physical', (product) => `non-physical for ${product}`],
  ['geometry_out_of_range', (product) => `the sun or the view is out of range for ${product}`],
  ['outside_training_range', () => 'outside the training range'],
];

export function flagRows(
  standard: Frame,
  bandsNm: readonly number[],
  found: Estimates,
  scores: Float64Array,
  hasSza: boolean,
): { flags: Uint8Array; notes: string[] } {
  const [rowFlags, sza] = ['row_flags', 'sza'].map((name) => numbersIn(standard, name));
  const flags = new Uint8Array(scores.length);
  const products = [...found.flags].map(([name, bits]) => ({ ...findProduct(name), bits }));
  const notes = textsIn(standard, 'row_note').map((own, row) => {
    if (rowFlags[row] & ROW_FLAGS.unreadable) {
      flags[row] = TABLE_FLAGS.bad_row | FLAGS.missing_band;
      return own;
    }
    const words = rowFlags[row] & (BAD_ROW | ROW_FLAGS.repeat) ? [own] : [];
    const raise = (bit: number, note: string) => {
      flags[row] |= bit;
      words.push(note);
    };
    if (rowFlags[row] & BAD_ROW) flags[row] |= TABLE_FLAGS.bad_row;
    bandsNm.forEach((nm, band) => {
      const shiftNm = found.shiftNm[band][row];
      if (Number.isNaN(found.Rrs[band][row])) raise(FLAGS.missing_band, `no value at ${nm} nm`);
      else if (shiftNm > LARGE_SHIFT_NM)
        raise(TABLE_FLAGS.band_shifted, `${nm} nm shifted by ${Math.ceil(shiftNm)} nm`);
    });
    for (const [flag, note] of NOTES) {
      const raiser = products.find(({ bits }) => bits[row] & FLAGS[flag]);
      if (raiser) raise(FLAGS[flag], raiser.flagNotes?.[flag] ?? note(raiser.name));
    }
    if (scores[row] < LOW_SCORE) raise(TABLE_FLAGS.low_quality_score, 'low quality score');
    if (hasSza && Number.isNaN(sza[row])) words.push('no sza, so the sun is at zenith');
    return words.join('; ');
  });
  return { flags, notes };
}
