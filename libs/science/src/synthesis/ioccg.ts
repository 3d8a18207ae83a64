// The recipe of IOCCG Report 5 (2006), as Wang et al. 2021 use it in their Appendix A.
import { reflectanceLee2004, type Water } from '../optics';

/** What is in the water, apart from the shape of the phytoplankton's absorption. */
export interface Constituents {
  aph440: number;
  adm440: number;
  admSlope: number;
  ag440: number;
  agSlope: number;
  /** Beam attenuation by phytoplankton at 550 nm. */
  cph550: number;
  cphExponent: number;
  /** Scattering by detritus and minerals at 550 nm. */
  bdm550: number;
  bdmExponent: number;
}

export type Optics = Record<'a' | 'aph' | 'adm' | 'ag' | 'bbp', number>;

/** Draws the other constituents within the limits that nature sets for an aph(440). */
export function drawConstituents(aph440: number, uniform: () => number): Constituents {
  const chl = (aph440 / 0.05) ** (1 / 0.626);
  return {
    aph440,
    adm440: aph440 * (0.1 + (0.5 * uniform() * aph440) / (0.05 + aph440)),
    admSlope: 0.007 + 0.008 * uniform(),
    ag440: aph440 * (0.3 + (5.7 * uniform() * aph440) / (0.02 + aph440)),
    agSlope: 0.01 + 0.01 * uniform(),
    cph550: (0.06 + 0.54 * uniform()) * chl ** 0.57,
    cphExponent: -0.4 + (1.6 + 1.2 * uniform()) / (1 + Math.sqrt(chl)),
    bdm550: (0.06 + 0.54 * uniform()) * chl ** 0.766,
    bdmExponent: -0.5 + (2.0 + 1.2 * uniform()) / (1 + Math.sqrt(chl)),
  };
}

/** Absorption, in all and by each constituent, and particle backscattering at one wavelength, given aph / aph(440) there. */
export function opticsOf(c: Constituents, aphShape: number, { wavelengthNm, aw }: Water): Optics {
  const aph = c.aph440 * aphShape;
  const adm = c.adm440 * Math.exp(-c.admSlope * (wavelengthNm - 440));
  const ag = c.ag440 * Math.exp(-c.agSlope * (wavelengthNm - 440));
  // In about 1% of draws the recipe has cells absorb more than they attenuate. They scatter nothing.
  const bph = Math.max(0, c.cph550 * (550 / wavelengthNm) ** c.cphExponent - aph);
  const bdm = c.bdm550 * (550 / wavelengthNm) ** c.bdmExponent;
  return { a: aw + aph + adm + ag, aph, adm, ag, bbp: 0.01 * bph + 0.0183 * bdm };
}

export function reflectanceOf(c: Constituents, aphShape: number, water: Water): number {
  const { a, bbp } = opticsOf(c, aphShape, water);
  return reflectanceLee2004(a, water.bbw, bbp);
}
