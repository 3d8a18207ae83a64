import { BadFileError } from '@nearblue/core/errors';
import type { AncillaryInput } from '@nearblue/product';

export type Quantity = AncillaryInput | 'cloudThickness' | 'irradiance';

/** Ours = factor x theirs + shift. */
export interface Conversion {
  factor: number;
  shift: number;
}

/** A Dobson unit is 2.6867e20 molecules m-2: 0.01 mm of gas at 0 C and 1 atm. */
const DU_PER_MOL_M2 = 6.02214076e23 / 2.6867e20;
const OZONE_KG_PER_MOL = 0.047998;
/** Optical thickness of 1 g m-2 of 10 um droplets in the UV (Hu and Stamnes 1993). */
const THICKNESS_PER_G_M2 = 0.156;

const PURE_NUMBER = /^(1|none|unitless|nounits?|dimensionless|)$/;

/** Each unit's usual spelling, the pattern of its plain spellings, and its factor and shift. */
const UNITS: Record<Quantity, readonly (readonly [string, RegExp, number, number?])[]> = {
  ozone: [
    ['DU', /^(du|dobsons?|dobsonunits?|matmcm)$/, 1],
    ['atm-cm', /^(atmcm|cmatm)$/, 1000],
    ['kg m-2', /^kgm-2$/, DU_PER_MOL_M2 / OZONE_KG_PER_MOL],
    ['mol m-2', /^mol(es?)?m-2$/, DU_PER_MOL_M2],
  ],
  aot: [['1', PURE_NUMBER, 1]],
  lwp: [
    ['g m-2', /^gm-2$/, 1],
    ['kg m-2', /^kgm-2$/, 1000],
  ],
  sst: [
    ['K', /^(deg(rees?)?)?k(elvins?)?$/, 1, -273.15],
    ['degrees C', /^(deg(rees?)?|°)?c(elsius)?$/, 1],
  ],
  cloudThickness: [['1', PURE_NUMBER, 1 / THICKNESS_PER_G_M2]],
  irradiance: [
    ['mW m-2 nm-1', /^mwm-2nm-1$/, 1e-3],
    ['W m-2 nm-1', /^wm-2nm-1$/, 1],
  ],
};

/** `g/m^2`, `g m**-2` and `g.m-2` all become `gm-2`. */
const plain = (units: string) =>
  units
    .toLowerCase()
    .replace(/[\s_.^*]|-(?=[a-z])/g, '')
    .replace(/\/([a-z]+)(\d?)/g, (_, unit: string, power: string) => `${unit}-${power || '1'}`);

export function conversionOf(quantity: Quantity, variable: string, units = ''): Conversion {
  const known = UNITS[quantity].find(([, pattern]) => pattern.test(plain(units)));
  if (known) return { factor: known[2], shift: known[3] ?? 0 };
  const cause = units ? `has the unknown units "${units.slice(0, 40)}"` : 'has no units';
  const choices = UNITS[quantity].map(([name]) => `"${name}"`).join(' or ');
  throw new BadFileError(
    `its ${variable} ${cause}. Use the file as it was published, or one whose units attribute is ${choices}.`,
  );
}
