// QAA_Lee11: Yu et al. 2022, Remote Sens. Environ. 269, 112807, section 2.1.1, as their code has it.
import {
  bbpByPowerLaw,
  isClearWater,
  nearestBand,
  qaaEta,
  qaaNonWater,
  type Water,
} from '@nearblue/optics';
import type { G } from './angular';

/** In 1/m, and in the order of the reflectance. */
export interface Iops {
  a: Float64Array;
  bbp: Float64Array;
}

/** Their code takes the red reference to be here, whatever the band. */
const RED_NM = 670;
/** QAA's coefficients for step 2, as they round them. */
const H = [-1.146, -1.366, -0.469];

/** Eq. 6, solved for bbp. */
function bbpFrom(g: G, Rrs: number, a: number, bbw: number): number {
  const c = a + bbw;
  const A = g[2] + g[3] - Rrs;
  const B = g[0] * bbw + (g[2] - 2 * Rrs) * c;
  const C = g[0] * bbw * c + g[1] * bbw * bbw - Rrs * c * c;
  return (Math.sqrt(B * B - 4 * A * C) - B) / (2 * A);
}

/** Eq. 6, solved for a. */
function absorptionFrom(g: G, Rrs: number, bbw: number, bbp: number): number {
  const X = g[0] * bbw + g[2] * bbp;
  const Y = g[1] * bbw * bbw + g[3] * bbp * bbp;
  return (X + Math.sqrt(X * X + 4 * Rrs * Y)) / (2 * Rrs) - bbw - bbp;
}

/** Some spectra, band after band, with room for what is found. */
interface Work extends Iops {
  Rrs: Float64Array;
  count: number;
  g: G;
  /** These have one value for each spectrum. */
  reference: Float64Array;
  lnReferenceNm: Float64Array;
  eta: Float64Array;
}

/** Which bands are nearest 443, 490, 555 and 670 nm. */
type Bands = Record<'blue' | 'cyan' | 'green' | 'red', number>;

function putReference(work: Work, bands: Bands, water: readonly Water[]): void {
  const { Rrs, count, g, reference } = work;
  for (let i = 0; i < count; i++) {
    const green = Rrs[bands.green * count + i];
    const red = Rrs[bands.red * count + i];
    const clear = isClearWater(red);
    const nonWater = qaaNonWater(
      Rrs[bands.blue * count + i],
      Rrs[bands.cyan * count + i],
      green,
      red,
      H,
    );
    const { aw, bbw } = water[clear ? bands.green : bands.red];
    reference[i] = bbpFrom(g, clear ? green : red, aw + nonWater, bbw);
  }
}

function putSlope({ Rrs, count, lnReferenceNm, eta }: Work, bands: Bands, greenNm: number): void {
  const lnGreenNm = Math.log(greenNm);
  const lnRedNm = Math.log(RED_NM);
  for (let i = 0; i < count; i++) {
    lnReferenceNm[i] = isClearWater(Rrs[bands.red * count + i]) ? lnGreenNm : lnRedNm;
    eta[i] = qaaEta(Rrs[bands.blue * count + i], Rrs[bands.green * count + i]);
  }
}

function putBbp({ count, reference, lnReferenceNm, eta, bbp }: Work, band: number, nm: number) {
  const lnNm = Math.log(nm);
  for (let i = 0; i < count; i++)
    bbp[band * count + i] = bbpByPowerLaw(reference[i], eta[i], lnReferenceNm[i] - lnNm);
}

function putAbsorption({ Rrs, count, g, a, bbp }: Work, band: number, bbw: number): void {
  for (let i = band * count; i < (band + 1) * count; i++)
    a[i] = absorptionFrom(g, Rrs[i], bbw, bbp[i]);
}

/**
 * Gives a function that inverts up to `most` spectra, whose reflectance comes band after band. Each
 * call overwrites the last one's result.
 */
export function inverterFor(water: readonly Water[], most = 1): (Rrs: Float64Array, g: G) => Iops {
  const bandsNm = water.map(({ wavelengthNm }) => wavelengthNm);
  const [blue, cyan, green, red] = [443, 490, 555, 670].map((nm) => nearestBand(bandsNm, nm));
  const bands = { blue, cyan, green, red };
  const room = (each: number) => new Float64Array(most * each);
  const [a, bbp] = [room(water.length), room(water.length)];
  const [reference, lnReferenceNm, eta] = [room(1), room(1), room(1)];
  return (Rrs, g) => {
    const count = (Rrs.length / water.length) | 0;
    const work = { Rrs, count, g, reference, lnReferenceNm, eta, a, bbp };
    putReference(work, bands, water);
    putSlope(work, bands, bandsNm[green]);
    for (let band = 0; band < water.length; band++) {
      putBbp(work, band, bandsNm[band]);
      putAbsorption(work, band, water[band].bbw);
    }
    return work;
  };
}
