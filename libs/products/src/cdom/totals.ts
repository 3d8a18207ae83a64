// Step 2 of DQAAG: the first network gives bbp, and QAA's relation then gives a.
import { vectorised } from '@nearblue/science/kernels';
import { separated, type Chain } from '@nearblue/models/learning';
import { pureSeawater, type Water } from '@nearblue/science/optics';
import { BLUE, chainBandsNm, GREEN, UV } from './bands';
import { bbpOf, nonWaterOf } from './formulas';
import type { Given } from './given';
import type { NonWater } from './non-water';

export interface Totals extends Record<keyof NonWater, Float32Array> {
  /** Both are at the chain's six bands. */
  water: Water[];
  bbp: Float32Array[];
}

const [putBbp, putNonWater] = [vectorised({ bbpOf }), vectorised({ nonWaterOf })];

export async function findTotals(
  { card, networks }: Chain,
  { Rrs, features, scratch }: Given,
): Promise<Totals> {
  const water = chainBandsNm(card.inputBandsNm).map(pureSeawater);
  const bbp = separated(await networks[0](features, Rrs[UV].length), Rrs.length, scratch);
  for (const band of bbp) putBbp(band, band, Rrs[GREEN]);
  const [a380, a443] = [UV, BLUE].map((band) => {
    const nonWater = scratch.floats(Rrs[band].length);
    putNonWater(nonWater, Rrs[band], bbp[band], water[band]);
    return nonWater;
  });
  return { water, bbp, a380, a443 };
}
