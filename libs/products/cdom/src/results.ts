import { emptyValues, FLAGS } from '@nearblue/product';

/** Arrays for the absorption at 443 nm, which take only what water can have. */
export function absorptionResults(flags: Uint8Array) {
  const [ag_443, ad_443, aph_443] = Array.from({ length: 3 }, () => emptyValues(flags.length));
  return {
    values: { ag_443, ad_443, aph_443 },
    /** Gives whether the pixel has a result. Where only aph fails, the rest is kept as doubtful. */
    put(i: number, ag: number, ad: number, aph: number): boolean {
      if (!(Math.fround(ag) > 0 && Math.fround(ad) > 0 && Number.isFinite(Math.fround(ag + ad)))) {
        flags[i] |= FLAGS.non_physical;
        return false;
      }
      ag_443[i] = ag;
      ad_443[i] = ad;
      if (Math.fround(aph) > 0 && Number.isFinite(Math.fround(aph))) aph_443[i] = aph;
      else flags[i] |= FLAGS.outside_training_range;
      return true;
    },
  };
}
