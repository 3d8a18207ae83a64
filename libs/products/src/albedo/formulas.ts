import type { Backscattering, Water } from '@nearblue/science/optics';
import { FLAGS, raised, unlessEmpty } from '@nearblue/product';
import { reflectanceLee2011, type G } from './angular';
import { iopsLee2011 } from './inversion';
import type { Surface } from './surface';

export { backscatteringLee2011 } from './inversion';

/** The authors' code raises a reflectance to this much, in 1/sr. */
export const floored = (Rrs: number) => Math.max(1e-5, Rrs);

/** At one band, from G for the view and its integrals. It is NaN for a spectrum that is no water's. */
export function albedoByIops(
  Rrs: number,
  water: Water,
  particles: Backscattering,
  seen: G,
  hemisphere: G,
): number {
  const { a, bbp } = iopsLee2011(Rrs, water, particles, seen);
  return a > 0 && bbp > 0 ? reflectanceLee2011(hemisphere, a, water.bbw, bbp) : NaN;
}

/** Eq. 11 of Yu et al. 2022. Past its peak, the parabola has brighter water give less. */
export function albedoByFeng(Rrs: number, flags: number) {
  const [m1, m2, x] = [-6.5, 0.87, Math.PI * Rrs];
  return {
    albedo: m1 * x * x + m2 * x,
    flags: raised(flags, FLAGS.outside_training_range, x > -m2 / (2 * m1)),
  };
}

export const albedoByPi = (Rrs: number) => Math.PI * Rrs;

/** Adds one band to the broadband albedo, and flags what no water has. */
export const withBand = (sum: number, weight: number, albedo: number, flags: number) => ({
  sum: sum + weight * albedo,
  flags: raised(flags, FLAGS.non_physical, !(albedo > 0 && albedo < 1)),
});

export function albedoTotals(leaving: number, { reflected, open }: Surface, before: number) {
  const total = reflected + open * leaving;
  const flags = raised(before, FLAGS.non_physical, !(leaving > 0 && total < 1));
  return {
    leaving: unlessEmpty(leaving, flags),
    total: unlessEmpty(total, flags),
    share: unlessEmpty((open * leaving) / total, flags),
    flags,
  };
}
