import { nearestBand } from '@nearblue/optics';
import { FLAGS } from './flags';
import type { Spectra } from './product';

/** What a perfect white diffuser would reflect. */
export const GREATEST_RRS = 1 / Math.PI;

/** Wang et al. 2026 give this as the limit of their method. Beyond it the near infrared matters too. */
const VERY_TURBID_RRS = 0.06;

/** `doubt` is the flag for a value that is possible but unusual. It never goes with another. */
function screenBand(band: Float32Array, floor: number, doubt: number, flags: Uint8Array): void {
  for (let i = 0; i < band.length; i++) {
    const Rrs = band[i];
    if (Rrs > 0 && Rrs <= VERY_TURBID_RRS) continue;
    if (Rrs > floor && Rrs <= GREATEST_RRS) flags[i] ||= doubt;
    else
      flags[i] =
        (flags[i] & ~doubt) | (Number.isNaN(Rrs) ? FLAGS.missing_band : FLAGS.non_physical);
  }
}

function screened({ bandsNm, Rrs }: Spectra, doubt: number): Uint8Array {
  const flags = new Uint8Array(Rrs[0].length);
  const green = nearestBand(bandsNm, 555);
  // Noise often takes red bands below zero. Up to green, no signal means a failed correction.
  Rrs.forEach((band, b) => screenBand(band, b <= green ? 0 : -GREATEST_RRS, doubt, flags));
  return flags;
}

/** Flags the spectra from which nothing can be retrieved. */
export const screen = (spectra: Spectra) => screened(spectra, 0);

/** Also flags as doubtful very turbid water, and a red band with no signal. */
export const screenWithDoubts = (spectra: Spectra) =>
  screened(spectra, FLAGS.outside_training_range);
