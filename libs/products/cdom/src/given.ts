// Step 1 of DQAAG: the six bands, and the features that its first two networks take.
import { softLog, type Chain } from '@nearblue/learning';
import { EMPTY_FLAGS, FLAGS } from '@nearblue/product';
import { featuresOf } from '@nearblue/uv-reflectance';
import { UV, visibleAmong } from './bands';
import { CODINGS } from './encoding';

/** A measured Rrs(380) that is further than this factor from the estimate is not believed. */
const BELIEVED_WITHIN = 3;

export interface Given {
  /** At the chain's six bands. */
  Rrs: Float32Array[];
  /** 1 where Rrs(380) is measured, and 0 where it is estimated. */
  measured: Float32Array;
  features: Float32Array;
}

interface Uv {
  estimated: Float32Array;
  measured?: Float32Array;
}

/** Chooses Rrs(380), and writes it and its feature. */
function put380(uv: Uv, { Rrs, measured, features }: Given, width: number, flags: Uint8Array) {
  const Rrs380 = Rrs[UV];
  for (let row = 0; row < flags.length; row++) {
    if (flags[row] & EMPTY_FLAGS) continue;
    const estimate = Math.max(1e-7, uv.estimated[row]);
    const own = uv.measured ? uv.measured[row] : NaN;
    const believed = own > estimate / BELIEVED_WITHIN && own < estimate * BELIEVED_WITHIN;
    if (believed) measured[row] = 1;
    else if (!Number.isNaN(own)) flags[row] |= FLAGS.outside_training_range;
    Rrs380[row] = believed ? own : estimate;
    features[row * width] = softLog(Rrs380[row]);
  }
}

/** Each table is row by row, with its own width. */
function copyColumn(from: Float32Array, fromWidth: number, to: Float32Array, toWidth: number) {
  for (let i = 0, at = 0; i < from.length; i += fromWidth, at += toWidth) to[at] = from[i];
}

/** It adds to `flags` what is outside the training range. */
export function givenTo(
  { card }: Chain,
  visible: readonly Float32Array[],
  uv: Uv,
  flags: Uint8Array,
): Given {
  const levels = featuresOf(visible, card, softLog, flags);
  const [bands, { knowsSource }] = [visibleAmong(card.inputBandsNm), CODINGS[card.encoding]];
  const width = 1 + bands.length + (knowsSource ? 1 : 0);
  const features = new Float32Array(flags.length * width);
  const given = {
    Rrs: [new Float32Array(flags.length), ...bands.map((band) => visible[band])],
    measured: new Float32Array(flags.length),
    features,
  };
  put380(uv, given, width, flags);
  bands.forEach((band, b) =>
    copyColumn(levels.subarray(band), visible.length, features.subarray(1 + b), width),
  );
  if (knowsSource) copyColumn(given.measured, 1, features.subarray(width - 1), width);
  return given;
}
