import { vectorised, type Scratch } from '@nearblue/science/kernels';
import { softLog, type Chain } from '@nearblue/models/learning';
import type { Coding } from './encoding';
import { heldBand, stepFlags } from './formulas';

const [hold, flagSteps] = [vectorised({ heldBand }), vectorised({ stepFlags })];

/**
 * The features of some rows, whose flags are `flags`, with an array for each band. A network is never
 * asked to extrapolate: a band outside the training range is held at its edge, and flagged. So is a
 * step between two bands that training did not meet.
 */
export function featuresOf(
  Rrs: readonly Float32Array[],
  { inputRange, shapeRange }: Chain['card'],
  feature: Coding['feature'],
  flags: Uint8Array,
  scratch: Scratch,
): Float32Array[] {
  const levels = Rrs.map(() => scratch.floats(flags.length));
  const held = feature === softLog ? undefined : scratch.floats(flags.length);
  return levels.map((level, band) => {
    hold({ held, level, flags }, Rrs[band], inputRange[band], flags);
    const steps = shapeRange?.[band - 1];
    if (steps) flagSteps(flags, levels[band - 1], level, steps, flags);
    return held?.map(feature) ?? level;
  });
}
