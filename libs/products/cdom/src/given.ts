// Step 1 of DQAAG: the six bands, and the features that its first two networks take.
import { sideBySide, softLog, type Chain, type Scratch } from '@nearblue/learning';
import { EMPTY_FLAGS, FLAGS } from '@nearblue/product';
import { featuresOf } from '@nearblue/uv-reflectance';
import { visibleAmong } from './bands';
import { CODINGS } from './encoding';

/** A measured Rrs(380) that is further than this factor from the estimate is not believed. */
const BELIEVED_WITHIN = 3;

export interface Given {
  /** At the chain's six bands. */
  Rrs: Float32Array[];
  /** 1 where Rrs(380) is measured, and 0 where it is estimated. */
  measured: Float32Array;
  features: Float32Array;
  /** Where these and the later steps' arrays come from. */
  scratch: Scratch;
}

interface Uv {
  estimated: Float32Array;
  measured?: Float32Array;
}

type Chosen = Record<'Rrs' | 'measured' | 'level', Float32Array>;

function choose380(uv: Uv, { Rrs, measured, level }: Chosen, flags: Uint8Array): void {
  for (let row = 0; row < flags.length; row++) {
    if (flags[row] & EMPTY_FLAGS) continue;
    const estimate = Math.max(1e-7, uv.estimated[row]);
    const own = uv.measured ? uv.measured[row] : NaN;
    const believed = own > estimate / BELIEVED_WITHIN && own < estimate * BELIEVED_WITHIN;
    if (believed) measured[row] = 1;
    else if (!Number.isNaN(own)) flags[row] |= FLAGS.outside_training_range;
    Rrs[row] = believed ? own : estimate;
    level[row] = softLog(Rrs[row]);
  }
}

/** It adds to `flags` what is outside the training range. */
export function givenTo(
  { card }: Chain,
  visible: readonly Float32Array[],
  uv: Uv,
  flags: Uint8Array,
  scratch: Scratch,
): Given {
  const levels = featuresOf(visible, card, softLog, flags, scratch);
  const [Rrs, measured, level] = Array.from({ length: 3 }, () => scratch.floats(flags.length));
  choose380(uv, { Rrs, measured, level }, flags);
  const five = (all: readonly Float32Array[]) =>
    visibleAmong(card.inputBandsNm).map((band) => all[band]);
  const source = CODINGS[card.encoding].knowsSource ? [measured] : [];
  const features = sideBySide([level, ...five(levels), ...source], scratch);
  return { Rrs: [Rrs, ...five(visible)], measured, features, scratch };
}
