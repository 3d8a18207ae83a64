// The five schemes of Yu et al. 2022, section 2.1, behind one interface.
import { chlorophyllOci } from '@nearblue/chlorophyll';
import { pureSeawater } from '@nearblue/optics';
import { FLAGS, type Spectra } from '@nearblue/product';
import { reflectanceLee2011, type Angular, type G } from './angular';
import { chlorophyllScheme, jinScheme, type Case1Scheme } from './case1';
import type { Conditions } from './conditions';
import { inverterFor, type Iops } from './inversion';

/** The most pixels in a run: few enough to stay in cache. */
export const LONGEST_RUN = 512;

/** Pixels in a row that share their conditions, none of them empty. */
export interface Run {
  /** Where they start among the spectra. */
  start: number;
  flags: Uint8Array;
  /** Both are band after band. */
  Rrs: Float64Array;
  albedo: Float64Array;
}

/** Writes a run's albedo, with NaN for a pixel that is no water. It flags those that are doubtful. */
export type Fill = (run: Run) => void;

export interface Scheme {
  /** Set where it has the violet band alone, and at this sun. */
  onlySunDeg?: number;
  /** For conditions that it does not cover, the function that it gives has no `Fill`. */
  prepare(input: {
    sensor: string;
    spectra: Spectra;
    angular: Angular;
  }): (conditions: Conditions) => Fill | undefined;
}

function putIntegral(hemisphere: G, { a, bbp }: Iops, band: number, bbw: number, run: Run): void {
  const { albedo, flags } = run;
  for (let i = band * flags.length; i < (band + 1) * flags.length; i++)
    if (a[i] > 0 && bbp[i] > 0) albedo[i] = reflectanceLee2011(hemisphere, a[i], bbw, bbp[i]);
    else albedo[i] = NaN;
}

const iops: Scheme = {
  prepare({ spectra, angular }) {
    const water = spectra.bandsNm.map(pureSeawater);
    const invert = inverterFor(water, LONGEST_RUN);
    return ({ sun, seen }) => {
      const [g, hemisphere] = [angular.seenFrom(...seen), angular.hemisphere(sun)];
      if (!g || !hemisphere) return undefined;
      return (run) => {
        const found = invert(run.Rrs, g);
        water.forEach(({ bbw }, band) => putIntegral(hemisphere, found, band, bbw, run));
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
      ({ start, flags, albedo }) => {
        albedo.fill(NaN);
        chl.subarray(start, start + flags.length).forEach((own, i) => {
          if (Number.isNaN(own)) return;
          scheme(own, sun, windMs).forEach(
            (value, band) => (albedo[band * flags.length + i] = value),
          );
          if (own > GREATEST_CHL) flags[i] |= FLAGS.outside_training_range;
        });
      };
  },
});

/** Eq. 11. Past its peak, the parabola has brighter water give less. */
const feng: Fill = ({ flags, Rrs, albedo }) => {
  const [m1, m2] = [-6.5, 0.87];
  for (let i = 0; i < flags.length; i++) {
    const x = Math.PI * Rrs[i];
    albedo[i] = m1 * x * x + m2 * x;
    if (x > -m2 / (2 * m1)) flags[i] |= FLAGS.outside_training_range;
  }
};

const isotropic: Fill = ({ Rrs, albedo }) => {
  for (let i = 0; i < Rrs.length; i++) albedo[i] = Math.PI * Rrs[i];
};

/** By the name that `--method` takes. */
export const SCHEMES: Record<string, Scheme> = {
  iops,
  chl: fromChlorophyll(chlorophyllScheme),
  jin2011: fromChlorophyll(jinScheme),
  feng2016: { onlySunDeg: 30, prepare: () => () => feng },
  'pi-rrs': { prepare: () => () => isotropic },
};
