import { vectorised } from '@nearblue/science/kernels';
import { nearestBand } from '@nearblue/science/optics';
import { FLAGS, GREATEST_RRS, type Flags } from './flags';
import { kept, screenedBand } from './formulas';
import type { Spectra } from './values';

const [putKept, screenBand] = [vectorised({ kept }), vectorised({ screenedBand })];

/** Takes the value from each pixel whose flags say that it is empty. */
export const emptyFlagged = (values: Float32Array, flags: Flags) => putKept(values, values, flags);

function screened({ bandsNm, Rrs }: Spectra, doubt: number): Uint8Array {
  const flags = new Uint8Array(Rrs[0].length);
  const green = nearestBand(bandsNm, 555);
  // Noise often takes red bands below zero. Up to green, no signal means a failed correction.
  Rrs.forEach((band, b) => screenBand(flags, band, b <= green ? 0 : -GREATEST_RRS, doubt, flags));
  return flags;
}

/** Flags the spectra from which nothing can be retrieved. */
export const screen = (spectra: Spectra) => screened(spectra, 0);

/** Also flags as doubtful very turbid water, and a red band with no signal. */
export const screenWithDoubts = (spectra: Spectra) =>
  screened(spectra, FLAGS.outside_training_range);
