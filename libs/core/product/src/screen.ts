import { nearestBand } from '@nearblue/optics';
import { FLAGS } from './flags';
import type { Spectra } from './product';

/** What a perfect white diffuser would reflect. */
export const GREATEST_RRS = 1 / Math.PI;

/** Flags the spectra from which nothing can be retrieved. */
export function screen({ bandsNm, Rrs }: Spectra): Uint8Array {
  const flags = new Uint8Array(Rrs[0].length);
  const green = nearestBand(bandsNm, 555);
  Rrs.forEach((band, b) => {
    // Noise often takes red bands below zero. Up to green, no signal means a failed correction.
    const floor = b <= green ? 0 : -GREATEST_RRS;
    for (let i = 0; i < band.length; i++) {
      if (Number.isNaN(band[i])) flags[i] |= FLAGS.missing_band;
      else if (band[i] <= floor || band[i] > GREATEST_RRS) flags[i] |= FLAGS.non_physical;
    }
  });
  return flags;
}

/** Wang et al. 2026 give this as the limit of their method. Beyond it the near infrared matters too. */
const VERY_TURBID_RRS = 0.06;

/** Also flags as doubtful very turbid water, and a red band with no signal. */
export function screenWithDoubts(spectra: Spectra): Uint8Array {
  const flags = screen(spectra);
  for (const band of spectra.Rrs) {
    for (let i = 0; i < band.length; i++)
      if (!flags[i] && (band[i] <= 0 || band[i] > VERY_TURBID_RRS))
        flags[i] = FLAGS.outside_training_range;
  }
  return flags;
}
