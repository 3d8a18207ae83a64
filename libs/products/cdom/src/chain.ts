// DQAAG: Wang et al. 2026, Remote Sens. 18, 207, section 3.4. Nothing here screens its results.
import type { Chain } from '@nearblue/learning';
import { featuresAfter, findDetritus } from './detritus';
import { CODINGS, type Coding } from './encoding';
import type { Given } from './given';
import { findTotals, nonWaterAt, type Totals } from './totals';

/** Steps 3 and 4: the second network gives zeta and xi, which split the absorption at 443 nm. */
export async function partition(chain: Chain, { measured, features }: Given, totals: Totals) {
  const outputs = await chain.networks[1](features, measured.length);
  return split(CODINGS[chain.card.encoding], outputs, totals);
}

function split(coding: Coding, outputs: Float32Array, totals: Totals) {
  const column = () => totals.scratch.doubles(outputs.length / 2);
  const [zeta, xi, adg, aph] = [column(), column(), column(), column()];
  for (let row = 0; row < adg.length; row++) {
    const found = nonWaterAt(totals, row);
    const ratios = coding.toRatios(outputs[2 * row], outputs[2 * row + 1], found);
    zeta[row] = ratios.zeta;
    xi[row] = ratios.xi;
    adg[row] = (found.a380 - ratios.zeta * found.a443) / (ratios.xi - ratios.zeta);
    aph[row] = found.a443 - adg[row];
  }
  return { zeta, xi, adg, aph };
}

/** All that comes before the third network. Its inputs are bbp at the six bands, and then `further`. */
export async function upToDetritus(chain: Chain, given: Given) {
  const totals = await findTotals(chain, given);
  const { adg, aph } = await partition(chain, given, totals);
  const further = CODINGS[chain.card.encoding].takesAbsorption ? [adg, aph] : [];
  return { totals, adg, aph, further, features: featuresAfter(totals, further) };
}

/** Step 5, after all the others. */
export async function runChain(chain: Chain, given: Given) {
  const { totals, adg, aph, features } = await upToDetritus(chain, given);
  const ad = await findDetritus(chain, features, adg);
  return { totals, adg, ad, aph };
}
