// QAA_Lee11: Yu et al. 2022, Remote Sens. Environ. 269, 112807, section 2.1.1, as their code has it.
import {
  bbpAt,
  isClearWater,
  qaaEta,
  qaaNonWater,
  type Backscattering,
  type QaaReflectance,
  type Water,
} from '@nearblue/science/optics';
import type { G } from './angular';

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
  const root = Math.sqrt(B * B - 4 * A * C);
  // Each form of the root keeps the digits that the other loses.
  return B > 0 ? (-2 * C) / (root + B) : (root - B) / (2 * A);
}

/** Eq. 6, solved for a. */
function absorptionFrom(g: G, Rrs: number, bbw: number, bbp: number): number {
  const X = g[0] * bbw + g[2] * bbp;
  const Y = g[1] * bbw * bbw + g[3] * bbp * bbp;
  return (X + Math.sqrt(X * X + 4 * Rrs * Y)) / (2 * Rrs) - bbw - bbp;
}

export function backscatteringLee2011(
  { blue, cyan, green, red }: QaaReflectance,
  water: { green: Water; red: Water },
  g: G,
): Backscattering {
  const clear = isClearWater(red);
  const a = (clear ? water.green.aw : water.red.aw) + qaaNonWater(blue, cyan, green, red, H);
  return {
    referenceNm: clear ? water.green.wavelengthNm : RED_NM,
    bbpReference: bbpFrom(g, clear ? green : red, a, clear ? water.green.bbw : water.red.bbw),
    eta: qaaEta(blue, green),
  };
}

/** Total absorption and particle backscattering at one band, in 1/m. */
export function iopsLee2011(Rrs: number, water: Water, particles: Backscattering, g: G) {
  const bbp = bbpAt(particles, water.wavelengthNm);
  return { a: absorptionFrom(g, Rrs, water.bbw, bbp), bbp };
}
