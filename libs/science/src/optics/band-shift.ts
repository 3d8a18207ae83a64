import { aphBricaud } from './phytoplankton';
import { bbpAt, plausibleRed, qaaAbsorption, qaaBackscattering, qaaPartition } from './qaa';
import { reflectanceLee2004 } from './reflectance';
import { nearestBand } from './spectrum';
import { pureSeawater } from './water';

/** Modelled Rrs by wavelength. Only its ratios are used. */
export type Shape = (wavelengthNm: number) => number;

export const SHAPE_RANGE_NM = [380, 720] as const;

const QAA_BANDS_NM = [412, 443, 490, 555, 670];
const QAA_TOLERANCE_NM = 15;
const ADG_SLOPE_PER_NM = 0.016;

/** For each of QAA's bands, the one of these that stands for it, or -1. */
export const qaaBandsAmong = (bandsNm: readonly number[]) =>
  QAA_BANDS_NM.map((nm) => nearestBand(bandsNm, nm, QAA_TOLERANCE_NM));

/**
 * The spectrum of the water that QAA finds in a few bands, for band shifting after Melin and Sclep
 * 2015, Opt. Express 23, 2262. Both arrays follow `qaaBandsAmong`, with NaN for an absent band.
 * Nothing, where the inversion fails.
 */
export function shapeOf(bandsNm: readonly number[], Rrs: readonly number[]): Shape | undefined {
  const [violet, blue, cyan, green] = Rrs;
  if (!(blue > 0 && cyan > 0 && green > 0)) return undefined;
  const visible = { blue, cyan, green, red: plausibleRed(cyan, green, Rrs[4]) };
  const particles = qaaBackscattering(visible, {
    green: pureSeawater(bandsNm[3]),
    red: pureSeawater(bandsNm[4] || 670),
  });
  const nonWaterAt = (band: number) => {
    const { aw, bbw } = pureSeawater(bandsNm[band]);
    return qaaAbsorption(Rrs[band], bbw + bbpAt(particles, bandsNm[band])) - aw;
  };
  const a443 = nonWaterAt(1);
  if (!(particles.bbpReference > 0 && a443 > 0)) return undefined;
  const found = violet > 0 ? qaaPartition(visible, { a412: nonWaterAt(0), a443 }).adg443 : a443 / 2;
  const adg443 = Math.min(a443, Math.max(0, found));
  return (nm) => {
    const { aw, bbw } = pureSeawater(nm);
    const adg = adg443 * Math.exp(ADG_SLOPE_PER_NM * (443 - nm));
    return reflectanceLee2004(aw + adg + aphBricaud(a443 - adg443, nm), bbw, bbpAt(particles, nm));
  };
}
