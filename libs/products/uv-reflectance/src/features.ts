import { softLog, type Chain, type Scratch } from '@nearblue/learning';
import type { Range } from '@nearblue/models';
import { EMPTY_FLAGS, FLAGS } from '@nearblue/product';
import type { Coding } from './encoding';

/** The range of steps between bands leaves out its rarest draws, so a step may pass it by about 20%. */
const STEP_MARGIN = 0.2;

function flagOutside(flags: Uint8Array, row: number): void {
  if (!(flags[row] & EMPTY_FLAGS)) flags[row] |= FLAGS.outside_training_range;
}

function hold(Rrs: Float32Array, [least, greatest]: Range, held: Float64Array, flags: Uint8Array) {
  held.set(Rrs);
  for (let row = 0; row < held.length; row++) {
    if (held[row] >= least && held[row] <= greatest) continue;
    held[row] = Math.min(greatest, Math.max(least, held[row]));
    flagOutside(flags, row);
  }
}

function putLevels(held: Float64Array, levels: Float32Array): void {
  for (let row = 0; row < held.length; row++) levels[row] = softLog(held[row]);
}

function flagSteps(before: Float32Array, levels: Float32Array, range: Range, flags: Uint8Array) {
  const [least, greatest] = [range[0] - STEP_MARGIN, range[1] + STEP_MARGIN];
  for (let row = 0; row < levels.length; row++) {
    const step = levels[row] - before[row];
    if (step < least || step > greatest) flagOutside(flags, row);
  }
}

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
  const held = scratch.doubles(flags.length);
  const levels = Rrs.map(() => scratch.floats(flags.length));
  return Rrs.map((values, band) => {
    hold(values, inputRange[band], held, flags);
    putLevels(held, levels[band]);
    const steps = shapeRange?.[band - 1];
    if (steps) flagSteps(levels[band - 1], levels[band], steps, flags);
    return feature === softLog ? levels[band] : new Float32Array(held.map(feature));
  });
}
