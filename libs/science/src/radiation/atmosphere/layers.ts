// What each layer between `LEVELS_KM` holds, from the top down.
import { interpolate } from '../../optics';
import { mixed, scaled, type Medium } from '../solver/medium';
import type { Interval } from './intervals';
import { OZONE_TEMPERATURES_K } from './ozone';
import { ATMOSPHERES, LEVELS_KM, type StandardAtmosphere } from './profiles';
import { rayleigh } from './scatterers';

export const AEROSOL_KM = { scaleHeight: 2, top: 10 } as const;
export const CLOUD_KM = { base: 1, top: 2 } as const;

const DOBSON_PER_CM2 = 2.6867e16;
const byLayer = (of: (top: number, base: number) => number) =>
  LEVELS_KM.slice(1).map((_, i) => of(i, i + 1));

function sharesOf(amounts: number[]): number[] {
  const total = amounts.reduce((sum, amount) => sum + amount);
  return amounts.map((amount) => amount / total);
}

/** Each layer's share of the aerosol. */
export const AEROSOL_SHARES = sharesOf(
  byLayer((top, base) => {
    const above = (level: number) => Math.exp(-LEVELS_KM[level] / AEROSOL_KM.scaleHeight);
    return LEVELS_KM[top] > AEROSOL_KM.top ? 0 : above(base) - above(top);
  }),
);

/** Each layer's share of a cloud whose base and top are among the levels. */
export const cloudShares = (km: { base: number; top: number }) =>
  byLayer((top, base) =>
    LEVELS_KM[top] <= km.top && LEVELS_KM[base] >= km.base
      ? (LEVELS_KM[top] - LEVELS_KM[base]) / (km.top - km.base)
      : 0,
  );

/** Air and ozone, whose profile is scaled to the column. Cross sections are not extrapolated. */
export function gasLayers(
  profile: StandardAtmosphere,
  ozoneDu: number,
  { meanNm, ozoneCm2 }: Interval,
): Medium[] {
  const { pressureHpa, temperatureK, ozone } = ATMOSPHERES[profile];
  const [coldestK, , , warmestK] = OZONE_TEMPERATURES_K;
  const amounts = byLayer(
    (top, base) => (ozone[top] + ozone[base]) * (LEVELS_KM[top] - LEVELS_KM[base]),
  );
  return sharesOf(amounts).map((share, i) => {
    const meanK = (temperatureK[i] + temperatureK[i + 1]) / 2;
    const heldK = Math.min(Math.max(meanK, coldestK), warmestK);
    const crossSectionCm2 = interpolate(OZONE_TEMPERATURES_K, ozoneCm2, heldK);
    const air = rayleigh(meanNm, pressureHpa[i + 1] - pressureHpa[i]);
    const opticalDepth = air.opticalDepth + share * ozoneDu * DOBSON_PER_CM2 * crossSectionCm2;
    return { opticalDepth, ssa: air.opticalDepth / opticalDepth, moment: air.moment };
  });
}

/** The layers with a medium shared out among them. */
export const mixedInto = (layers: readonly Medium[], medium: Medium, shares: readonly number[]) =>
  layers.map((layer, i) => (shares[i] > 0 ? mixed(layer, scaled(medium, shares[i])) : layer));
