// The methods that Wang et al. 2026 compare with, in their sections 3.1 to 3.3.
import {
  bbpAt,
  nearestBand,
  pureSeawater,
  qaaAbsorption,
  qaaBackscattering,
  qaaPartition,
  resampleRrs,
} from '@nearblue/science/optics';
import {
  EMPTY_FLAGS,
  emptyValues,
  FLAGS,
  screenWithDoubts,
  type Retrieved,
  type Spectra,
} from '@nearblue/product';
import { visibleAmong } from './bands';
import { putAbsorption } from './estimate';

/** Shanmugam 2011, from Rrs(443) / Rrs(555). The source has lost its minus signs, so these are reconstructed. */
export function agShanmugam(ratio: number): number {
  const [ag350, ag412] = [0.5567 * ratio ** -2.0421, 0.1866 * ratio ** -1.9668];
  const slope = 0.0058 * (ag412 / ag350) ** -0.9677;
  const gamma = 2.9332 * (ag412 / ag350) ** -0.7506;
  return ag350 * Math.exp(-slope * (443 - 350) - (ag350 - 1 / gamma) / (ag350 + 1 / gamma));
}

/** A method that gives ag(443) alone. Above `greatest` it is doubtful. */
function byPixel(spectra: Spectra, agAt: (i: number) => number, greatest: number): Retrieved {
  const flags = screenWithDoubts(spectra);
  const ag_443 = emptyValues(flags.length);
  for (let i = 0; i < flags.length; i++) {
    if (flags[i] & EMPTY_FLAGS) continue;
    const ag = Math.fround(agAt(i));
    if (ag > 0 && ag < Infinity) ag_443[i] = ag;
    else flags[i] |= FLAGS.non_physical;
    if (ag_443[i] > greatest) flags[i] |= FLAGS.outside_training_range;
  }
  return { values: { ag_443 }, flags };
}

/** The most in the paper's training set, in 1/m. */
const GREATEST_AG = 8;

export function s2011(spectra: Spectra): Retrieved {
  const [, blue, , green] = visibleAmong(spectra.bandsNm).map((band) => spectra.Rrs[band]);
  return byPixel(spectra, (i) => agShanmugam(blue[i] / green[i]), GREATEST_AG);
}

/** Aurin et al. 2018: ln ag(443) as a straight line in ln Rrs. They reject results above 0.1984 for MODIS. */
const AURIN = {
  seawifs: {
    bandsNm: [443, 490, 510, 555],
    constant: -6.41,
    slopes: [-0.743, -0.145, -0.367, 0.547],
    greatest: GREATEST_AG,
  },
  modis: {
    bandsNm: [443, 488, 531, 547],
    constant: -3.2872,
    slopes: [-0.7268, -0.9223, 1.2782, 0.2612],
    greatest: 0.1984,
  },
};

/** SeaWiFS's bands from a sensor without 510 nm. A straight line there gives the figures of Wang et al. */
function asSeawifs({ bandsNm, Rrs }: Spectra): ArrayLike<number>[] {
  const measured = { bandsNm, values: Rrs, length: Rrs[0].length };
  const [blue, cyan, green] = resampleRrs(measured, [443, 490, 555]).Rrs;
  const share = (510 - 490) / (555 - 490);
  return [blue, cyan, cyan.map((own, i) => own + share * (green[i] - own)), green];
}

export function a2018(spectra: Spectra): Retrieved {
  const hasAll = (bandsNm: number[]) =>
    bandsNm.every((nm) => nearestBand(spectra.bandsNm, nm, 4) >= 0);
  const { bandsNm, constant, slopes, greatest } = hasAll(AURIN.modis.bandsNm)
    ? AURIN.modis
    : AURIN.seawifs;
  const bands = hasAll(bandsNm)
    ? bandsNm.map((nm) => spectra.Rrs[nearestBand(spectra.bandsNm, nm)])
    : asSeawifs(spectra);
  const agAt = (i: number) =>
    Math.exp(bands.reduce((sum, band, b) => sum + slopes[b] * Math.log(band[i]), constant));
  return byPixel(spectra, agAt, greatest);
}

/** Zhu et al. 2011: ad(443) from bbp(555). */
export const adZhu = (bbp555: number) => 0.966 * bbp555 ** 1.038;

/** QAA v6's adg(443), less Zhu's ad(443). */
export function qaaCdom(spectra: Spectra): Retrieved {
  const five = visibleAmong(spectra.bandsNm);
  const Rrs = five.map((band) => spectra.Rrs[band]);
  const water = five.map((band) => pureSeawater(spectra.bandsNm[band]));
  const flags = screenWithDoubts(spectra);
  const [ag_443, ad_443, aph_443] = Array.from({ length: 3 }, () => emptyValues(flags.length));
  const adg = emptyValues(flags.length);
  for (let i = 0; i < flags.length; i++) {
    if (flags[i] & EMPTY_FLAGS) continue;
    const visible = {
      blue: Rrs[1][i],
      cyan: Rrs[2][i],
      green: Rrs[3][i],
      red: Math.max(0, Rrs[4][i]),
    };
    const particles = qaaBackscattering(visible, { green: water[3], red: water[4] });
    const nonWater = (band: number) => {
      const { wavelengthNm, aw, bbw } = water[band];
      return qaaAbsorption(Rrs[band][i], bbw + bbpAt(particles, wavelengthNm)) - aw;
    };
    const { adg443, aph443 } = qaaPartition(visible, { a412: nonWater(0), a443: nonWater(1) });
    [adg[i], ad_443[i], aph_443[i]] = [adg443, adZhu(bbpAt(particles, 555)), aph443];
  }
  const values = { ag_443, ad_443, aph_443 };
  putAbsorption({ ...values, flags }, adg, ad_443, aph_443, flags);
  return { values, flags };
}
