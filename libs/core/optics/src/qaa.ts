// The quasi-analytical algorithm, version 6 (Lee et al. 2002; IOCCG 2014), in the form of the
// IOCCG's spreadsheet, which takes the red branch's ratio below the surface.
import { belowSurface } from './reflectance';
import type { Water } from './water';

const G0 = 0.08945;
const G1 = 0.1247;
const H = [-1.14590292783408, -1.36582826429176, -0.469266027944581];
const RED_BRANCH_FROM_RRS = 0.0015;

/** Rrs at the bands nearest 443, 490, 555 and 670 nm. */
export interface QaaReflectance {
  blue: number;
  cyan: number;
  green: number;
  red: number;
}

/** Particle backscattering as a power law about a reference wavelength. */
export interface Backscattering {
  referenceNm: number;
  bbpReference: number;
  eta: number;
}

/** u = bb / (a + bb). */
function backscatteredShare(Rrs: number): number {
  return (Math.sqrt(G0 * G0 + 4 * G1 * belowSurface(Rrs)) - G0) / (2 * G1);
}

/** QAA's estimate of the red band where the measured one is outside its limits, as noise often is. */
export function plausibleRed(cyan: number, green: number, red: number): number {
  const within = red >= 0.9 * green ** 1.7 && red <= 20 * green * Math.sqrt(green);
  return within ? red : 1.27 * green ** 1.47 + 0.00018 * (cyan / green) ** -3.19;
}

/** Steps 1 to 4: bbp at the reference band, and its spectral slope. */
export function qaaBackscattering(
  Rrs: QaaReflectance,
  water: { green: Water; red: Water },
): Backscattering {
  const blue = belowSurface(Rrs.blue);
  const cyan = belowSurface(Rrs.cyan);
  const green = belowSurface(Rrs.green);
  const red = belowSurface(Rrs.red);
  const clear = Rrs.red < RED_BRANCH_FROM_RRS;
  const reference = clear ? water.green : water.red;
  const chi = Math.log10((blue + cyan) / (green + (5 * red * red) / cyan));
  const nonWater = clear
    ? Math.exp(Math.LN10 * (H[0] + H[1] * chi + H[2] * chi * chi))
    : 0.39 * (red / (blue + cyan)) ** 1.14;
  const u = backscatteredShare(clear ? Rrs.green : Rrs.red);
  return {
    referenceNm: reference.wavelengthNm,
    bbpReference: (u * (reference.aw + nonWater)) / (1 - u) - reference.bbw,
    eta: 2 * (1 - 1.2 * Math.exp((-0.9 * blue) / green)),
  };
}

/** Step 5: bbp at any wavelength, in 1/m. */
export function bbpAt({ referenceNm, bbpReference, eta }: Backscattering, nm: number): number {
  return bbpReference * Math.exp(eta * Math.log(referenceNm / nm));
}

/** Step 6: total absorption at a band from its Rrs and total backscattering, in 1/m. */
export function qaaAbsorption(Rrs: number, bb: number): number {
  const u = backscatteredShare(Rrs);
  return ((1 - u) * bb) / u;
}

/** Steps 7 to 10: absorption at 443 nm by CDOM with detritus, and by phytoplankton. */
export function qaaPartition(
  Rrs: Pick<QaaReflectance, 'blue' | 'green'>,
  nonWater: { a412: number; a443: number },
): { adg443: number; aph443: number } {
  const ratio = belowSurface(Rrs.blue) / belowSurface(Rrs.green);
  const zeta = 0.74 + 0.2 / (0.8 + ratio);
  const xi = Math.exp((0.015 + 0.002 / (0.6 + ratio)) * (443 - 412));
  const adg443 = (nonWater.a412 - zeta * nonWater.a443) / (xi - zeta);
  return { adg443, aph443: nonWater.a443 - adg443 };
}
