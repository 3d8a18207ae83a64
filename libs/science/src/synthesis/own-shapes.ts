// Users' own phytoplankton spectra, as shapes to draw from.
import { drawIndex, type Random } from './random';

export interface OwnSpectra {
  /** The share of waters that take one of these in place of the shipped statistics. */
  share: number;
  /** Each has aph / aph(440) at the wavelengths that the recipe draws. */
  spectra: { aph440: number; shape: number[] }[];
}

/** Cells flatten their spectrum as they grow, so a shape serves only this far from its own aph(440). */
const LIKE_MAGNITUDE = 3;

/** Draws a spectrum of like magnitude, or any if there is none. */
export function ownShapeSampler(
  { spectra }: OwnSpectra,
  random: Random,
): (aph440: number) => number[] {
  const sorted = spectra.toSorted((a, b) => a.aph440 - b.aph440);
  const countBelow = (aph440: number) => {
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (sorted[middle].aph440 < aph440) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  return (aph440) => {
    const [from, to] = [aph440 / LIKE_MAGNITUDE, aph440 * LIKE_MAGNITUDE].map(countBelow);
    return sorted[
      to > from ? from + drawIndex(to - from, random) : drawIndex(sorted.length, random)
    ].shape;
  };
}
