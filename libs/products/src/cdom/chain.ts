// DQAAG: Wang et al. 2026, Remote Sens. 18, 207, section 3.4. Nothing here screens its results.
import { separated, type Chain } from '@nearblue/models/learning';
import { findDetritus } from './detritus';
import { CODINGS } from './encoding';
import type { Given } from './given';
import { findTotals } from './totals';

/** Steps 2 to 4. The second network gives zeta and xi, which split the absorption at 443 nm. */
export async function upToDetritus(chain: Chain, given: Given) {
  const [{ features, scratch }, coding] = [given, CODINGS[chain.card.encoding]];
  const totals = await findTotals(chain, given);
  const rows = totals.a443.length;
  const [first, second] = separated(await chain.networks[1](features, rows), 2, scratch);
  const parts = scratch.columns(rows, 'zeta', 'xi', 'adg', 'aph');
  coding.split(parts, first, second, totals);
  const further = coding.takesAbsorption ? [parts.adg, parts.aph] : [];
  return { totals, ...parts, detritusInputs: [...totals.bbp, ...further] };
}

/** Step 5, after all the others. */
export async function runChain(chain: Chain, given: Given) {
  const { totals, adg, aph, detritusInputs } = await upToDetritus(chain, given);
  return { totals, adg, aph, ad: await findDetritus(chain, detritusInputs, adg, given.scratch) };
}
