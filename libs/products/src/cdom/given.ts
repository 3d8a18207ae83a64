// Step 1 of DQAAG: the six bands, and the features that its first two networks take.
import { vectorised, type Scratch } from '@nearblue/science/kernels';
import { sideBySide, softLog, type Chain } from '@nearblue/models/learning';
import { featuresOf } from '../uv-reflectance';
import { visibleAmong } from './bands';
import { CODINGS } from './encoding';
import { chosen380 } from './formulas';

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

const choose380 = vectorised({ chosen380 });

/** It adds to `flags` what is outside the training range. */
export function givenTo(
  { card }: Chain,
  visible: readonly Float32Array[],
  uv: Uv,
  flags: Uint8Array,
  scratch: Scratch,
): Given {
  const levels = featuresOf(visible, card, softLog, flags, scratch);
  const { Rrs, measured, level } = scratch.columns(flags.length, 'Rrs', 'measured', 'level');
  choose380({ Rrs, measured, level, flags }, uv.estimated, uv.measured ?? NaN, flags);
  const five = (all: readonly Float32Array[]) =>
    visibleAmong(card.inputBandsNm).map((band) => all[band]);
  const source = CODINGS[card.encoding].knowsSource ? [measured] : [];
  const features = sideBySide([level, ...five(levels), ...source], scratch);
  return { Rrs: [Rrs, ...five(visible)], measured, features, scratch };
}
