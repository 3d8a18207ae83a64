// DQAAG's third network. Its inputs are bbp at the six bands, and may go on with adg and aph.
import { interleaved, type Chain } from '@nearblue/learning';
import { fastLog } from '@nearblue/optics';
import { GREEN } from './bands';
import { CODINGS, type Coding } from './encoding';
import { LEAST_ABSORPTION, type Totals } from './totals';

const [LN_100, LN_LEAST] = [100, LEAST_ABSORPTION].map(Math.log);

/** ln(100 x), from ln x. Each branch ends in a sum, or V8 would box the number. */
const featureOf = (ln: number) => (ln > LN_LEAST ? LN_100 + ln : LN_100 + LN_LEAST);

export const detritusFeatures = (inputs: readonly ArrayLike<number>[]) =>
  interleaved(inputs, (value) => featureOf(fastLog(value)));

function putBbp(
  green: Float32Array,
  lnRatios: Float32Array,
  bands: number,
  features: Float32Array,
  width: number,
): void {
  for (let row = 0; row < green.length; row++) {
    const lnGreen = fastLog(green[row]);
    for (let band = 0; band < bands; band++)
      features[row * width + band] = featureOf(lnGreen + lnRatios[row * bands + band]);
  }
}

function putLogs(values: Float64Array, features: Float32Array, width: number): void {
  for (let row = 0; row < values.length; row++)
    features[row * width] = featureOf(fastLog(values[row]));
}

/** The same, straight from the first network's logarithms and the inputs after bbp. */
export function featuresAfter(
  { Rrs, lnRatios, scratch }: Totals,
  further: readonly Float64Array[],
) {
  const [green, bands, width] = [Rrs[GREEN], Rrs.length, Rrs.length + further.length];
  const features = scratch.floats(green.length * width);
  putBbp(green, lnRatios, bands, features, width);
  further.forEach((values, i) => putLogs(values, features.subarray(bands + i), width));
  return features;
}

function decoded(coding: Coding, outputs: Float32Array, adg: ArrayLike<number>): Float64Array {
  const ad = new Float64Array(outputs.length);
  for (let row = 0; row < ad.length; row++) ad[row] = coding.toDetritus(outputs[row], adg[row]);
  return ad;
}

export const findDetritus = async (chain: Chain, features: Float32Array, adg: ArrayLike<number>) =>
  decoded(CODINGS[chain.card.encoding], await chain.networks[2](features, adg.length), adg);
