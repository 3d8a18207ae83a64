// How the second and third networks' quantities go in and come out.
import { vectorised, type Vectorised } from '@nearblue/science/kernels';
import { detritusByLog, detritusByShare, splitByLogs, splitByShares } from './formulas';
import type { NonWater } from './non-water';

/** Ratios of absorption at 380 to that at 443 nm: by phytoplankton, and by CDOM with detritus. */
interface Ratios {
  zeta: number;
  xi: number;
}

export interface Coding {
  /** Whether the first two networks are told if Rrs(380) was measured. */
  knowsSource: boolean;
  /** Whether the third network also takes adg(443) and aph(443). */
  takesAbsorption: boolean;
  ratios: string;
  fromRatios(known: Ratios & { adg: number }, found: NonWater): [number, number];
  split: Vectorised<Parameters<typeof splitByLogs>, ReturnType<typeof splitByLogs>>;
  detritus: string;
  fromDetritus(ad: number, adg: number): number;
  putDetritus: Vectorised<[output: number, adg: number], number>;
}

/** Noise can take a share past its ends. The loss finds medians, which holding it there leaves alone. */
function logit(share: number): number {
  const held = Math.min(0.98, Math.max(0.02, share));
  return Math.log(held / (1 - held));
}

export const CODINGS: Record<string, Coding> = {
  /**
   * The ratio a380 / a443 must lie between zeta and xi, so they are given by where it lies. Then no
   * absorption comes out negative, and the errors of the first network are not amplified.
   */
  shares: {
    knowsSource: true,
    takesAbsorption: true,
    ratios:
      'logit(zeta / r) and logit((r - zeta) / (xi - zeta)), where r is (a - aw) at 380 over 443 nm',
    fromRatios: ({ zeta, adg }, { a380, a443 }) => [logit((zeta * a443) / a380), logit(adg / a443)],
    split: vectorised({ splitByShares }),
    detritus: 'logit(ad / adg) at 443 nm',
    fromDetritus: (ad, adg) => logit(ad / adg),
    putDetritus: vectorised({ detritusByShare }),
  },
  log: {
    knowsSource: false,
    takesAbsorption: false,
    ratios: 'ln zeta and ln xi',
    fromRatios: ({ zeta, xi }) => [Math.log(zeta), Math.log(xi)],
    split: vectorised({ splitByLogs }),
    detritus: 'ln(100 ad) at 443 nm',
    fromDetritus: (ad) => Math.log(100 * ad),
    putDetritus: vectorised<[number, number], number>({ detritusByLog }),
  },
};
