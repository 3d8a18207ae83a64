// Step 2 of DQAAG: the first network gives bbp, and QAA's relation then gives a.
import type { Chain } from '@nearblue/learning';
import { fastExp, pureSeawater, qaaAbsorption, type Water } from '@nearblue/optics';
import { BLUE, chainBandsNm, GREEN, UV } from './bands';
import type { Given } from './given';

/** In 1/m. It keeps ratios and logarithms finite in spectra that will be flagged. */
export const LEAST_ABSORPTION = 1e-5;

/** All are at the chain's six bands. */
interface Backscattering extends Pick<Given, 'Rrs' | 'scratch'> {
  water: Water[];
  /** ln(bbp / Rrs at the green band), row by row. */
  lnRatios: Float32Array;
}

export interface Totals extends Backscattering {
  /** Absorption less pure water's. It is not positive in a spectrum that no water has. */
  a380: Float64Array;
  a443: Float64Array;
}

export function bbpOf({ Rrs, lnRatios, scratch }: Backscattering, band: number): Float64Array {
  const [green, width] = [Rrs[GREEN], Rrs.length];
  const bbp = scratch.doubles(green.length);
  for (let row = 0; row < bbp.length; row++)
    bbp[row] = green[row] * fastExp(lnRatios[row * width + band]);
  return bbp;
}

/** Total absorption at a band, less `aw`. */
export function absorptionOf(found: Backscattering, band: number, aw = 0): Float64Array {
  const [Rrs, { bbw }, values] = [found.Rrs[band], found.water[band], bbpOf(found, band)];
  for (let row = 0; row < values.length; row++)
    values[row] = qaaAbsorption(Rrs[row], bbw + values[row]) - aw;
  return values;
}

export async function findTotals(
  { card, networks }: Chain,
  { Rrs, features, scratch }: Given,
): Promise<Totals> {
  const water = chainBandsNm(card.inputBandsNm).map(pureSeawater);
  const lnRatios = await networks[0](features, Rrs[UV].length);
  const nonWater = (band: number) =>
    absorptionOf({ Rrs, water, lnRatios, scratch }, band, water[band].aw);
  return { Rrs, water, lnRatios, scratch, a380: nonWater(UV), a443: nonWater(BLUE) };
}

export const nonWaterAt = ({ a380, a443 }: Totals, row: number) => ({
  a380: Math.max(LEAST_ABSORPTION, a380[row]),
  a443: Math.max(LEAST_ABSORPTION, a443[row]),
});
