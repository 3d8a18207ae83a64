// QAA's backscattering for many pixels.
import {
  bbpByPowerLaw,
  isClearWater,
  plausibleRed,
  qaaBb,
  qaaEta,
  qaaNonWater,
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
  /** Absorption less pure water's, at the reference band. */
  nonWater: Float64Array;
  lnReferenceNm: Float64Array;
  bbpReference: Float64Array;
  eta: Float64Array;
}

export function particlesFor(pixels: number): Particles {
  const column = () => new Float64Array(pixels);
  return {
    red: column(),
    nonWater: column(),
    lnReferenceNm: column(),
    bbpReference: column(),
    eta: column(),
  };
}

function putRed({ cyan, green, red }: QaaBands, out: Float64Array): void {
  for (let i = 0; i < red.Rrs.length; i++)
    out[i] = plausibleRed(cyan.Rrs[i], green.Rrs[i], red.Rrs[i]);
}

function putNonWater({ blue, cyan, green }: QaaBands, { red, nonWater }: Particles): void {
  for (let i = 0; i < blue.Rrs.length; i++)
    nonWater[i] = qaaNonWater(blue.Rrs[i], cyan.Rrs[i], green.Rrs[i], red[i]);
}

function putReference(bands: QaaBands, particles: Particles, flags: Flags): void {
  const { blue, green } = bands;
  const { red, nonWater, lnReferenceNm, bbpReference, eta } = particles;
  const lnGreenNm = Math.log(green.water.wavelengthNm);
  const lnRedNm = Math.log(bands.red.water.wavelengthNm);
  for (let i = 0; i < flags.length; i++) {
    if (flags[i] & EMPTY_FLAGS) continue;
    const clear = isClearWater(red[i]);
    const { aw, bbw } = clear ? green.water : bands.red.water;
    lnReferenceNm[i] = clear ? lnGreenNm : lnRedNm;
    bbpReference[i] = qaaBb(clear ? green.Rrs[i] : red[i], aw + nonWater[i]) - bbw;
    eta[i] = qaaEta(blue.Rrs[i], green.Rrs[i]);
    if (!(bbpReference[i] > 0)) flags[i] |= FLAGS.non_physical;
  }
}

/** Writes over `particles`, and flags the spectra that have none. */
export function findParticles(bands: QaaBands, particles: Particles, flags: Flags): void {
  putRed(bands, particles.red);
  putNonWater(bands, particles);
  putReference(bands, particles, flags);
}

export const bbpIn = ({ lnReferenceNm, bbpReference, eta }: Particles, i: number, lnNm: number) =>
  bbpByPowerLaw(bbpReference[i], eta[i], lnReferenceNm[i] - lnNm);
