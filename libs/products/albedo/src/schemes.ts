// The five schemes of Yu et al. 2022, section 2.1, behind one interface.
import { chlorophyllOci } from '@nearblue/chlorophyll';
import { pureSeawater } from '@nearblue/optics';
import { FLAGS, type Spectra } from '@nearblue/product';
import { reflectanceLee2011, type Angular } from './angular';
import { chlorophyllScheme, jinScheme, type Case1Scheme } from './case1';
import type { Conditions } from './conditions';
import { inverterFor } from './inversion';

/** Writes one pixel's albedo at each band, and gives any flags. */
export type Pixel = (Rrs: Float64Array, i: number, albedo: Float64Array) => number;

export interface Scheme {
  /** Set where it has the violet band alone, and at this sun. */
  onlySunDeg?: number;
  /** For conditions that it does not cover, the function that it gives has no `Pixel`. */
  prepare(input: {
    sensor: string;
    spectra: Spectra;
    angular: Angular;
  }): (conditions: Conditions) => Pixel | undefined;
}

const iops: Scheme = {
  prepare({ spectra, angular }) {
    const water = spectra.bandsNm.map(pureSeawater);
    const invert = inverterFor(water);
    return ({ sun, seen }) => {
      const [g, hemisphere] = [angular.seenFrom(...seen), angular.hemisphere(sun)];
      if (!g || !hemisphere) return undefined;
      return (Rrs, _, albedo) => {
        const { a, bbp } = invert(Rrs, g);
        for (let band = 0; band < water.length; band++) {
          if (!(a[band] > 0 && bbp[band] > 0)) return FLAGS.non_physical;
          albedo[band] = reflectanceLee2011(hemisphere, a[band], water[band].bbw, bbp[band]);
        }
        return 0;
      };
    };
  },
};

/** In mg/m3: the end of the table of f/Q. */
const GREATEST_CHL = 10;

const fromChlorophyll = (schemeAt: (bandsNm: readonly number[]) => Case1Scheme): Scheme => ({
  prepare({ sensor, spectra }) {
    const [chl, scheme] = [chlorophyllOci(sensor, spectra), schemeAt(spectra.bandsNm)];
    return ({ sun, windMs }) =>
      (_, i, albedo) => {
        if (Number.isNaN(chl[i])) return FLAGS.non_physical;
        albedo.set(scheme(chl[i], sun, windMs));
        return chl[i] > GREATEST_CHL ? FLAGS.outside_training_range : 0;
      };
  },
});

/** Eq. 11. Past its peak, the parabola has brighter water give less. */
const feng: Pixel = (Rrs, _, albedo) => {
  const [m1, m2, x] = [-6.5, 0.87, Math.PI * Rrs[0]];
  albedo[0] = m1 * x * x + m2 * x;
  return x > -m2 / (2 * m1) ? FLAGS.outside_training_range : 0;
};

const isotropic: Pixel = (Rrs, _, albedo) => {
  for (let band = 0; band < Rrs.length; band++) albedo[band] = Math.PI * Rrs[band];
  return 0;
};

/** By the name that `--method` takes. */
export const SCHEMES: Record<string, Scheme> = {
  iops,
  chl: fromChlorophyll(chlorophyllScheme),
  jin2011: fromChlorophyll(jinScheme),
  feng2016: { onlySunDeg: 30, prepare: () => () => feng },
  'pi-rrs': { prepare: () => () => isotropic },
};
