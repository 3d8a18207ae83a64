import { softLog } from '@nearblue/models/learning';
import type { Range } from '@nearblue/models';
import { FLAGS, GREATEST_RRS, raised, unlessEmpty } from '@nearblue/product';
import { STEP_MARGIN } from '../limits';

export function heldBand(Rrs: number, [least, greatest]: Range, flags: number) {
  const held = Math.min(greatest, Math.max(least, Rrs));
  return {
    held,
    level: softLog(held),
    flags: raised(flags, FLAGS.outside_training_range, held !== Rrs),
  };
}

export function stepFlags(before: number, level: number, [least, greatest]: Range, flags: number) {
  const step = level - before;
  const outside = step < least - STEP_MARGIN || step > greatest + STEP_MARGIN;
  return raised(flags, FLAGS.outside_training_range, outside);
}

export const fromLogRatio = (output: number, blue: number) => blue * Math.exp(output);
export const fromPercent = (output: number) => output / 100;

/** The three UV bands are kept only if water can have all of them. */
export function screenedUv([first, second, third]: readonly number[], before: number) {
  const physical =
    Math.min(first, second, third) > 0 && Math.max(first, second, third) <= GREATEST_RRS;
  const flags = raised(before, FLAGS.non_physical, !physical);
  return {
    first: unlessEmpty(first, flags),
    second: unlessEmpty(second, flags),
    third: unlessEmpty(third, flags),
    flags,
  };
}
