// DQAAG: Wang et al. 2026, Remote Sens. 18, 207, section 3.4. Nothing here screens its results.
import { interleaved, separated, softLog, type Chain } from '@nearblue/learning';
import { pureSeawater, qaaAbsorption } from '@nearblue/optics';
import { EMPTY_FLAGS, FLAGS } from '@nearblue/product';
import { featuresOf } from '@nearblue/uv-reflectance';
import { BLUE, chainBandsNm, GREEN, UV, visibleAmong } from './bands';
import { CODINGS } from './encoding';

/** A measured Rrs(380) that is further than this factor from the estimate is not believed. */
const BELIEVED_WITHIN = 3;
/** In 1/m. It keeps ratios and logarithms finite in spectra that will be flagged. */
const LEAST_ABSORPTION = 1e-5;

export interface Given {
  /** At the chain's six bands. */
  Rrs: ArrayLike<number>[];
  /** 1 where Rrs(380) is measured, and 0 where it is estimated. */
  measured: Float32Array;
  features: Float32Array;
}

/** Step 1. It adds to `flags` what is outside the training range. */
export function givenTo(
  { card }: Chain,
  visible: readonly Float32Array[],
  uv: { estimated: ArrayLike<number>; measured?: ArrayLike<number> },
  flags: Uint8Array,
): Given {
  const levels = featuresOf(visible, { ...card, encoding: 'log-ratio' }, flags);
  const [bands, { knowsSource }] = [visibleAmong(card.inputBandsNm), CODINGS[card.encoding]];
  const width = 1 + bands.length + (knowsSource ? 1 : 0);
  const features = new Float32Array(flags.length * width);
  const [Rrs380, measured] = [new Float32Array(flags.length), new Float32Array(flags.length)];
  for (let row = 0; row < flags.length; row++) {
    if (flags[row] & EMPTY_FLAGS) continue;
    const [estimate, own] = [Math.max(1e-7, uv.estimated[row]), uv.measured?.[row] ?? NaN];
    if (own > estimate / BELIEVED_WITHIN && own < estimate * BELIEVED_WITHIN) measured[row] = 1;
    else if (!Number.isNaN(own)) flags[row] |= FLAGS.outside_training_range;
    Rrs380[row] = measured[row] ? own : estimate;
    let at = row * width;
    features[at++] = softLog(Rrs380[row]);
    for (const band of bands) features[at++] = levels[row * visible.length + band];
    if (knowsSource) features[at] = measured[row];
  }
  return { Rrs: [Rrs380, ...bands.map((band) => visible[band])], measured, features };
}

export interface Totals {
  bbp: Float64Array[];
  /** Total absorption at one of the six bands. */
  a: (band: number, row: number) => number;
  nonWater: (row: number) => { a380: number; a443: number };
}

/** Step 2: the first network gives bbp, and QAA's relation then gives a. */
export async function findTotals(
  chain: Chain,
  { Rrs, measured, features }: Given,
): Promise<Totals> {
  const outputs = await chain.networks[0](features, measured.length);
  const bbp = separated(outputs, Rrs.length, (output, row) => Rrs[GREEN][row] * Math.exp(output));
  const water = chainBandsNm(chain.card.inputBandsNm).map(pureSeawater);
  const a = (band: number, row: number) =>
    qaaAbsorption(Rrs[band][row], water[band].bbw + bbp[band][row]);
  const lessWater = (band: number, row: number) =>
    Math.max(LEAST_ABSORPTION, a(band, row) - water[band].aw);
  return { bbp, a, nonWater: (row) => ({ a380: lessWater(UV, row), a443: lessWater(BLUE, row) }) };
}

/** Steps 3 and 4: the second network gives zeta and xi, which split the absorption at 443 nm. */
export async function partition(chain: Chain, { measured, features }: Given, totals: Totals) {
  const [rows, coding] = [measured.length, CODINGS[chain.card.encoding]];
  const outputs = await chain.networks[1](features, rows);
  const [zeta, xi, adg, aph] = Array.from({ length: 4 }, () => new Float64Array(rows));
  for (let row = 0; row < rows; row++) {
    const found = totals.nonWater(row);
    const ratios = coding.toRatios(outputs[2 * row], outputs[2 * row + 1], found);
    zeta[row] = ratios.zeta;
    xi[row] = ratios.xi;
    adg[row] = (found.a380 - ratios.zeta * found.a443) / (ratios.xi - ratios.zeta);
    aph[row] = found.a443 - adg[row];
  }
  return { zeta, xi, adg, aph };
}

/** The third network's inputs are bbp at the six bands, and may go on with adg and aph. */
export const detritusFeatures = (inputs: readonly ArrayLike<number>[]) =>
  interleaved(inputs, (value) =>
    Math.log(100 * (value > LEAST_ABSORPTION ? value : LEAST_ABSORPTION)),
  );

export async function findDetritus(chain: Chain, inputs: readonly ArrayLike<number>[]) {
  const [coding, adg] = [CODINGS[chain.card.encoding], inputs[inputs.length - 2]];
  const outputs = await chain.networks[2](detritusFeatures(inputs), adg.length);
  return separated(outputs, 1, (output, row) => coding.toDetritus(output, adg[row]))[0];
}

/** All that comes before the third network. */
export async function upToDetritus(chain: Chain, given: Given) {
  const totals = await findTotals(chain, given);
  const { adg, aph } = await partition(chain, given, totals);
  const { takesAbsorption } = CODINGS[chain.card.encoding];
  return { totals, adg, aph, inputs: [...totals.bbp, ...(takesAbsorption ? [adg, aph] : [])] };
}

/** Step 5, after all the others. */
export async function runChain(chain: Chain, given: Given) {
  const { totals, adg, aph, inputs } = await upToDetritus(chain, given);
  const ad = await findDetritus(chain, inputs);
  return { totals, ag: adg.map((both, row) => both - ad[row]), ad, aph };
}
