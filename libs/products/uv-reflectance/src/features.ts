import { softLog, type Chain } from '@nearblue/learning';
import { EMPTY_FLAGS, FLAGS } from '@nearblue/product';
import type { Coding } from './encoding';

/** The range of steps between bands leaves out its rarest draws, so a step may pass it by about 20%. */
const STEP_MARGIN = 0.2;

interface Rows {
  flags: Uint8Array;
  features: Float32Array;
  /** The soft logarithm of the band before. */
  levels: Float32Array;
}

interface Limits {
  least: number;
  greatest: number;
  leastStep: number;
  greatestStep: number;
}

function limitsOf({ inputRange, shapeRange }: Chain['card'], band: number): Limits {
  const [least, greatest] = inputRange[band];
  const [below, above] = (band > 0 ? shapeRange?.[band - 1] : undefined) ?? [-Infinity, Infinity];
  return { least, greatest, leastStep: below - STEP_MARGIN, greatestStep: above + STEP_MARGIN };
}

function putBand(
  Rrs: Float32Array,
  band: number,
  { least, greatest, leastStep, greatestStep }: Limits,
  feature: Coding['feature'],
  { flags, features, levels }: Rows,
): void {
  const width = (features.length / flags.length) | 0;
  for (let row = 0; row < flags.length; row++) {
    if (flags[row] & EMPTY_FLAGS) continue;
    const held = Math.min(greatest, Math.max(least, Rrs[row]));
    const level = softLog(held);
    const step = level - levels[row];
    if (held !== Rrs[row] || step < leastStep || step > greatestStep)
      flags[row] |= FLAGS.outside_training_range;
    levels[row] = level;
    features[row * width + band] = feature === softLog ? level : feature(held);
  }
}

/**
 * The features of some rows, whose flags are `flags`. A network is never asked to extrapolate: a
 * band outside the training range is held at its edge, and flagged. So is a step between two bands
 * that training did not meet.
 */
export function featuresOf(
  Rrs: readonly Float32Array[],
  card: Chain['card'],
  feature: Coding['feature'],
  flags: Uint8Array,
): Float32Array {
  const features = new Float32Array(flags.length * Rrs.length);
  const rows = { flags, features, levels: new Float32Array(flags.length) };
  Rrs.forEach((values, band) => putBand(values, band, limitsOf(card, band), feature, rows));
  return features;
}
