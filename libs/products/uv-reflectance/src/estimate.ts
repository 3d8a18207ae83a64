import { softLog, type Chain } from '@nearblue/learning';
import {
  EMPTY_FLAGS,
  emptyValues,
  FLAGS,
  GREATEST_RRS,
  screen,
  type Retrieved,
  type Spectra,
} from '@nearblue/product';
import { CODINGS } from './encoding';

export const UV_BANDS_NM = [360, 380, 400] as const;

/** Enough rows to amortise a call to the network, and few enough to stay in cache. */
export const ROWS_PER_CALL = 4096;

/** The range of steps between bands leaves out its rarest draws, so a step may pass it by about 20%. */
const STEP_MARGIN = 0.2;

/**
 * The features of some rows, whose flags are `flags`. A network is never asked to extrapolate: a
 * band outside the training range is held at its edge, and flagged. So is a step between two bands
 * that training did not meet.
 */
export function featuresOf(Rrs: readonly Float32Array[], card: Chain['card'], flags: Uint8Array) {
  const { feature } = CODINGS[card.encoding];
  const features = new Float32Array(flags.length * Rrs.length);
  const levels = new Float32Array(flags.length);
  Rrs.forEach((band, b) => {
    const [least, greatest] = card.inputRange[b];
    const [leastStep, greatestStep] = card.shapeRange?.[b - 1] ?? [-Infinity, Infinity];
    for (let row = 0; row < flags.length; row++) {
      if (flags[row] & EMPTY_FLAGS) continue;
      const held = Math.min(greatest, Math.max(least, band[row]));
      const level = softLog(held);
      const step = level - levels[row];
      if (held !== band[row] || step < leastStep - STEP_MARGIN || step > greatestStep + STEP_MARGIN)
        flags[row] |= FLAGS.outside_training_range;
      levels[row] = level;
      features[row * Rrs.length + b] = feature === softLog ? level : feature(held);
    }
  });
  return features;
}

/** Near-UV reflectance from the visible bands, after Wang et al. 2021, and the half-width of its 68% interval. */
export async function estimateUv(spectra: Spectra, model: Chain): Promise<Retrieved> {
  const { toRrs } = CODINGS[model.card.encoding];
  const flags = screen(spectra);
  const results = UV_BANDS_NM.map((nm) => ({
    nm,
    Rrs: emptyValues(flags.length),
    unc: emptyValues(flags.length),
  }));
  for (let start = 0; start < flags.length; start += ROWS_PER_CALL) {
    const end = Math.min(start + ROWS_PER_CALL, flags.length);
    const bands = spectra.Rrs.map((band) => band.subarray(start, end));
    const features = featuresOf(bands, model.card, flags.subarray(start, end));
    const outputs = await model.networks[0](features, end - start);
    const logSpreads = await model.uncertainty?.(features, end - start);
    for (let i = start; i < end; i++) {
      if (flags[i] & EMPTY_FLAGS) continue;
      let at = (i - start) * results.length;
      for (const { Rrs, unc } of results) {
        Rrs[i] = toRrs(outputs[at], spectra.Rrs[0][i]);
        if (logSpreads) unc[i] = Rrs[i] * Math.exp(logSpreads[at]);
        if (!(Rrs[i] > 0 && Rrs[i] <= GREATEST_RRS)) flags[i] |= FLAGS.non_physical;
        at++;
      }
      if (flags[i] & FLAGS.non_physical) for (const { Rrs, unc } of results) Rrs[i] = unc[i] = NaN;
    }
  }
  const values = Object.fromEntries([
    ...results.map(({ nm, Rrs }) => [`Rrs_${nm}`, Rrs] as const),
    ...results.map(({ nm, unc }) => [`Rrs_${nm}_unc`, unc] as const),
  ]);
  return { values, flags };
}
