// QAA's backscattering for many pixels.
import {
  bbpByPowerLaw,
  isClearWater,
  plausibleRed,
  qaaEta,
  qaaReferenceBbp,
  type Water,
} from '@nearblue/optics';
import { EMPTY_FLAGS, FLAGS, type Flags } from '@nearblue/product';

export interface Band {
  Rrs: Float32Array;
  water: Water;
}

type QaaBands = Record<'blue' | 'cyan' | 'green' | 'red', Band>;

/** One value for each pixel. */
export interface Particles {
  /** Rrs at the red band, as QAA takes it. */
  red: Float64Array;
  lnReferenceNm: Float64Array;
  bbpReference: Float64Array;
  eta: Float64Array;
}

export function particlesFor(pixels: number): Particles {
  const column = () => new Float64Array(pixels);
  return { red: column(), lnReferenceNm: column(), bbpReference: column(), eta: column() };
}

function putRed({ cyan, green, red }: QaaBands, out: Float64Array): void {
  for (let i = 0; i < red.Rrs.length; i++)
    out[i] = plausibleRed(cyan.Rrs[i], green.Rrs[i], red.Rrs[i]);
}

function putReference(bands: QaaBands, { red, bbpReference }: Particles, flags: Flags): void {
  const { blue, cyan, green } = bands;
  const water = { green: green.water, red: bands.red.water };
  for (let i = 0; i < flags.length; i++) {
    if (flags[i] & EMPTY_FLAGS) continue;
    const Rrs = { blue: blue.Rrs[i], cyan: cyan.Rrs[i], green: green.Rrs[i], red: red[i] };
    bbpReference[i] = qaaReferenceBbp(Rrs, water);
    if (!(bbpReference[i] > 0)) flags[i] |= FLAGS.non_physical;
  }
}

function putSlope(bands: QaaBands, { red, lnReferenceNm, eta }: Particles): void {
  const { blue, green } = bands;
  const lnGreenNm = Math.log(green.water.wavelengthNm);
  const lnRedNm = Math.log(bands.red.water.wavelengthNm);
  for (let i = 0; i < blue.Rrs.length; i++) {
    lnReferenceNm[i] = isClearWater(red[i]) ? lnGreenNm : lnRedNm;
    eta[i] = qaaEta(blue.Rrs[i], green.Rrs[i]);
  }
}

/** Writes over `particles`, and flags the spectra that have none. */
export function findParticles(bands: QaaBands, particles: Particles, flags: Flags): void {
  putRed(bands, particles.red);
  putReference(bands, particles, flags);
  putSlope(bands, particles);
}

export const bbpIn = ({ lnReferenceNm, bbpReference, eta }: Particles, i: number, lnNm: number) =>
  bbpByPowerLaw(bbpReference[i], eta[i], lnReferenceNm[i] - lnNm);
